import type { Fault } from '../../api/fault.js';
import { requireModule } from '../capabilities.js';
import type { RenderContext } from '../context.js';

const PATH = ['spec', 'protocol'];

/** Has the stream module loaded, where it is not built in. */
export function useStreams({ environment: { capabilities }, modules }: RenderContext): void {
  requireModule(capabilities, 'stream', PATH);
  if (capabilities.modules.get('stream') === 'dynamic') modules.add('stream');
}

/** Only nginx can tell that the module's file is missing: it may run in another container. */
export function missingModuleFault(complaint: string): Fault | undefined {
  const file = /dlopen\(\) "([^"]*ngx_stream_module\.so)" failed/.exec(complaint)?.[1];
  if (file === undefined) return undefined;
  const install = 'install it (libnginx-mod-stream on Debian and Ubuntu, nginx-mod-stream on Alpine and Fedora)';
  return {
    path: PATH,
    message: `needs nginx's stream module, and ${file} cannot be loaded; ${install} or give its folder with --nginx-modules, then restart Evenkeel`,
  };
}
