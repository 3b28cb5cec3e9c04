/** A vitest reporter that ends the run with "N passed, N failed". A file or hook that breaks counts as a failure. */
export default class ClosingLine {
  onTestRunEnd(modules, unhandledErrors) {
    const count = (state) => modules.flatMap((module) => [...module.children.allTests(state)]).length;
    const suites = modules.flatMap((module) => [module, ...module.children.allSuites()]);
    const broken = suites.filter((suite) => suite.errors().length > 0).length + unhandledErrors.length;
    const skipped = count('skipped') > 0 ? `, ${count('skipped')} skipped` : '';
    process.once('exit', () => console.log(`${count('passed')} passed, ${count('failed') + broken} failed${skipped}`));
  }
}
