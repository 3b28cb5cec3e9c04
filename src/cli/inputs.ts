/** Reads the files that `check` and `render` are given, as the folder source would. */
import { createReadStream, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { entryOf, type Id, idOf, publish } from '../sources/folder/entry.js';
import { listFolder } from '../sources/folder/listing.js';
import { type Manifest, readManifests } from '../sources/folder/manifests.js';
import { formatProblem, type Problem, problemOf } from '../sources/folder/problem.js';
import { requireSize } from '../sources/folder/text.js';
import { Store } from '../sources/store.js';
import { printable } from './admin-client.js';

export interface Finding extends Problem {
  file: string;
  /** Worth knowing, and no reason to fail. */
  note?: boolean;
}

export interface Inputs {
  store: Store;
  manifests: Map<Id, Manifest & { file: string }>;
  findings: Finding[];
}

export function formatFinding({ file, line, message, note }: Finding): string {
  return printable(formatProblem(file, { line, message: note ? `note: ${message}` : message }));
}

/** A pipe has no size to look at first. */
async function readBounded(path: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of (path === '-' ? process.stdin : createReadStream(path)) as AsyncIterable<Buffer>) {
    requireSize((size += chunk.length));
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

async function filesBelow(path: string, findings: Finding[]): Promise<string[]> {
  if (path === '-' || !statSync(path).isDirectory()) return [path];
  const { files, problems } = await listFolder(path);
  for (const [file, problem] of problems) findings.push({ file: join(path, file), ...problem });
  return [...files.keys()].sort().map((file) => join(path, file));
}

function add({ store, manifests, findings }: Inputs, manifest: Manifest, file: string, now: string): void {
  const id = idOf(manifest);
  const first = manifests.get(id);
  if (first) {
    const message = `${id} is also defined at ${first.file}:${first.lineOf([])}; remove or rename one`;
    findings.push({ file, line: manifest.lineOf([]), message });
    return;
  }
  manifests.set(id, { ...manifest, file });
  const creationTimestamp = new Date(manifest.metadata.creationTimestamp ?? now).toISOString();
  publish(store, entryOf(manifest, file), { uid: id, generation: 1, creationTimestamp });
}

function identityOf(path: string): string {
  return path !== '-' && statSync(path).isFile() ? realpathSync(path) : path;
}

export async function readInputs(paths: readonly string[]): Promise<Inputs> {
  const inputs: Inputs = { store: new Store(), manifests: new Map(), findings: [] };
  const now = new Date().toISOString();
  const done = new Set<string>();
  const failing =
    (file: string) =>
    (error: unknown): never[] => {
      inputs.findings.push({ file, ...problemOf(error) });
      return [];
    };
  const read = async (path: string, file: string): Promise<void> => {
    if (done.has(identityOf(path))) return;
    done.add(identityOf(path));
    const { manifests, problems } = readManifests(await readBounded(path));
    for (const problem of problems) inputs.findings.push({ file, ...problem });
    for (const manifest of manifests) add(inputs, manifest, file, now);
  };
  for (const given of paths) {
    for (const path of await filesBelow(given, inputs.findings).catch(failing(given))) {
      const file = path === '-' ? '(standard input)' : path;
      await read(path, file).catch(failing(file));
    }
  }
  return inputs;
}
