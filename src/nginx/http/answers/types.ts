import { mimes } from 'hono/utils/mime';
import type { RenderContext } from '../../context.js';
import { type Token, word } from '../../quote.js';
import { template } from '../../template.js';

const render = template<{ types: { type: Token; extension: Token }[] }>(import.meta.url, 'types');

const FURTHER_TYPES = {
  atom: 'application/atom+xml',
  flac: 'audio/flac',
  m3u8: 'application/vnd.apple.mpegurl',
  m4a: 'audio/mp4',
  m4s: 'video/iso.segment',
  md: 'text/markdown',
  mov: 'video/quicktime',
  mpd: 'application/dash+xml',
  ogg: 'audio/ogg',
  rss: 'application/rss+xml',
  tar: 'application/x-tar',
  vtt: 'text/vtt',
  wav: 'audio/wav',
  yaml: 'application/yaml',
  yml: 'application/yaml',
};

// A parameter would keep gzip from recognising a type. nginx adds the charset itself.
const TYPES = render({
  types: Object.entries({ ...mimes, ...FURTHER_TYPES }).map(([extension, type]) => ({
    type: word(type.replace(/;.*/, '')),
    extension: word(extension),
  })),
});

/** Has nginx know media types by extension, in one table for all who need it. */
export function shareMediaTypes(context: RenderContext): void {
  context.share('http', 'types', TYPES);
}
