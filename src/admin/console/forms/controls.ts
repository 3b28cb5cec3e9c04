import { withoutKeys } from '../../private-keys.js';
import { button, type Content, hidden, type Html, html, notice } from '../views/html.js';
import { spaced } from '../views/words.js';
import type { Field } from './fields.js';
import type { Change, Form } from './state.js';

export interface Control extends Partial<
  Pick<Field, 'control' | 'hint' | 'placeholder' | 'usual' | 'choices' | 'protocols'>
> {
  name: string;
  label: string;
  value?: string;
  error?: string;
  /** Of a list. */
  rows?: number;
  secret?: boolean;
  /** Shown below the control. */
  more?: Content;
}

function input({
  name,
  control: type,
  value = '',
  error,
  placeholder,
  usual,
  choices = [],
  rows = 2,
  secret,
}: Control): Html {
  const common = html`id="${name}" name="${name}" aria-describedby="${name}-note"
  aria-invalid="${String(error !== undefined)}"`;
  const typed = html`${common} placeholder="${placeholder ?? usual}" spellcheck="false" autocapitalize="off"
  autocomplete="off"`;
  if (type === 'toggle') return html`${hidden(name, '')}<input type="checkbox" ${common} ${value && 'checked'} />`;
  if (type === 'list') return html`<textarea ${typed} rows="${rows}">${withoutKeys(value)}</textarea>`;
  if (type !== 'select') {
    const mode = type === 'number' ? 'numeric' : 'text';
    return html`<input
      type="${secret ? 'password' : 'text'}"
      inputmode="${mode}"
      ${typed}
      value="${withoutKeys(value)}"
    />`;
  }
  // A value that is no choice stays until the user picks one.
  const options = (choices.includes(value) ? choices : [value, ...choices]).map(
    (choice) => html`<option value="${choice}" ${choice === value && 'selected'}>${spaced(choice)}</option>`,
  );
  return html`<select ${common}>
    ${options}
  </select>`;
}

export function control(details: Control): Html {
  const { name, label, hint, error, protocols, more } = details;
  const parts = [html`<label for="${name}">${label}</label>`, input(details)];
  return html`<div class="field ${details.control}" data-protocols="${protocols?.join(' ')}">
    ${details.control === 'toggle' ? parts.toReversed() : parts}
    <div id="${name}-note" class="note">
      ${error && html`<p class="error">${error}</p>`}${hint && html`<p>${hint}</p>`}
    </div>
    ${more}
  </div>`;
}

export function fieldView(form: Form, field: Field, details?: Partial<Control>): Html {
  return control({ ...field, value: form.values.get(field.name), error: form.errors.get(field.name), ...details });
}

export function fieldRow(form: Form, ...fields: Field[]): Html {
  return html`<div class="row">${fields.map((field) => fieldView(form, field))}</div>`;
}

/** The stylesheet shows the fields below a toggle while it is on. */
export function toggled(form: Form, toggle: Field, ...below: Field[]): Html {
  return html`<div class="toggled">${fieldView(form, toggle)}${below.length > 0 && fieldRow(form, ...below)}</div>`;
}

export function section(title: string, body: Content, protocols?: readonly string[]): Html {
  return html`<fieldset class="card" data-protocols="${protocols?.join(' ')}">
    <legend><h2>${title}</h2></legend>
    <div class="body stack">${body}</div>
  </fieldset>`;
}

export function stateInputs({ version, base }: Form): Content {
  return [hidden('version', version), hidden('base', base && JSON.stringify(Object.fromEntries(base)))];
}

function conflictNotice({ values, theirs = [], lost = [] }: Form): Html {
  const quoted = ({ field, value }: Change): Html =>
    html`<code>${value.slice(0, 200) || (field.control === 'toggle' ? 'off' : 'empty')}</code>`;
  const items = [
    ...theirs.map((change) => {
      const overridden = values.get(change.field.name) !== change.value;
      return html`${change.field.label} is now ${quoted(change)}${overridden && ', which your value below replaces'}.`;
    }),
    ...lost.map((change) => html`The routes differ now, so enter ${change.field.label} ${quoted(change)} again.`),
  ];
  const advice = 'Nothing was saved. The form has their version with your changes on top: check it, and save again.';
  return notice(
    'bad',
    'Somebody else changed this meanwhile.',
    html`${advice}
      <ul>
        ${items.map((item) => html`<li>${item}</li>`)}
      </ul>`,
  );
}

function complaints(form: Form): Content {
  const { errors, general, theirs } = form;
  if (theirs) return conflictNotice(form);
  const items = general.map((message) => html`<li>${message}</li>`);
  const advice = errors.size > 0 && `Check the marked ${errors.size === 1 ? 'field' : 'fields'}.`;
  return (
    errors.size + general.length > 0 &&
    notice(
      'bad',
      'Nothing was saved.',
      html`${advice}
        <ul>
          ${items}
        </ul>`,
    )
  );
}

/** `action` is also where the form is shown. */
export function formView(form: Form, action: string, submit: string, back: string, body: Content): Html {
  return html`<form class="stack" method="post" action="${action}" enctype="multipart/form-data" data-keep>
    ${complaints(form)} ${stateInputs(form)} ${body}
    <div class="actions"><button class="primary">${submit}</button>${button(back, 'Cancel')}</div>
  </form>`;
}
