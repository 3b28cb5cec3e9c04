import type { Buffering } from '../../api/settings/buffering.js';
import { toBytes } from '../../api/units.js';
import { lines, type Token } from '../quote.js';
import { type Directive, type Module, OFF, renderDirectives, words } from './modules.js';

const USUAL_HEADER_SIZE = '4Ki';
const USUAL_BUFFERS = { count: 8, size: '4Ki' };

/**
 * nginx keeps twice the larger of the two buffer sizes for sending, and refuses a config in which that leaves no
 * buffer for reading, or in which a temporary file is smaller than a buffer. So both are raised to fit.
 */
function sizeDirectives({ headerSize, buffers, maxTempFileSize }: Buffering): Directive[] {
  if ([headerSize, buffers, maxTempFileSize].every((given) => given === undefined)) return [];
  const header = toBytes(headerSize ?? USUAL_HEADER_SIZE);
  const { count, size } = buffers ?? USUAL_BUFFERS;
  const each = toBytes(size);
  const larger = Math.max(header, each);
  const file = maxTempFileSize === undefined ? undefined : toBytes(maxTempFileSize);
  return [
    ['buffer_size', header],
    ['buffers', words([Math.max(count, Math.ceil((2 * larger) / each) + 1), each])],
    ['max_temp_file_size', file && Math.max(file, larger)],
  ];
}

export function renderBuffering(module: Module, buffering: Buffering | undefined): Token {
  if (!buffering) return lines([]);
  const { enabled, requests, headerSize } = buffering;
  // These two always stream.
  if (module === 'grpc' || module === 'memcached') {
    return renderDirectives(module, [['buffer_size', headerSize !== undefined && toBytes(headerSize)]]);
  }
  return renderDirectives(module, [
    ['buffering', !enabled && OFF],
    ['request_buffering', !requests && OFF],
    ...sizeDirectives(buffering),
  ]);
}
