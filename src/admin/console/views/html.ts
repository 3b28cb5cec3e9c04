/** Whatever goes into an `html` template is escaped, unless it is itself one. Nothing in the console uses `raw`. */
import { html } from 'hono/html';

export { html };

export type Html = ReturnType<typeof html>;

/** False, undefined and '' render as nothing. */
export type Content = Html | string | number | false | undefined | readonly Content[];

export type Tone = 'good' | 'warn' | 'bad' | 'idle';

export function badge({ tone, label }: { tone: Tone; label: string }): Html {
  return html`<span class="badge ${tone}">${label}</span>`;
}

export function notice(tone: Tone, title: Content, body?: Content): Html {
  return html`<div class="notice ${tone}" role="${tone === 'bad' ? 'alert' : 'status'}">
    <strong>${title}</strong> ${body}
  </div>`;
}

export function card(title: Content, body: Content, aside?: Content): Html {
  return html`<section class="card">
    <header>
      <h2>${title}</h2>
      ${aside}
    </header>
    ${body}
  </section>`;
}

/** Rows with no value are left out. */
export function facts(rows: Record<string, Content>): Html {
  const given = Object.entries(rows).filter(([, value]) => value !== undefined && value !== false);
  return html`<dl class="facts">
    ${given.map(
      ([name, value]) =>
        html`<dt>${name}</dt>
          <dd>${value}</dd>`,
    )}
  </dl>`;
}

export function hidden(name: string, value: string | undefined): Content {
  return value !== undefined && html`<input type="hidden" name="${name}" value="${value}" />`;
}

export function button(href: string, label: string, style = ''): Html {
  return html`<a class="button ${style}" href="${href}">${label}</a>`;
}

/** A heading that starts with "#" is that of a column of numbers. */
export function table(style: string, headings: readonly string[], rows: Content): Html {
  const cells = headings.map(
    (text) => html`<th scope="col" class="${text.startsWith('#') && 'number'}">${text.replace(/^#/, '')}</th>`,
  );
  return html`<table class="${style}">
    <thead>
      <tr>
        ${cells}
      </tr>
    </thead>
    <tbody>
      ${rows}
    </tbody>
  </table>`;
}

/** At phone width a table has no head, and each figure shows its own label. */
export function figure(label: string, value: Content, style = ''): Html {
  return html`<td class="number ${style}" data-label="${label}">${value}</td>`;
}
