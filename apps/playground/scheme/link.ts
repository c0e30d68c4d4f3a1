/**
 * The scheme in the page's address: `?scheme=d2q9#flow&collision=srt&models=smagorinsky&set.Cs=0.2`, and for an edited
 * one its `text` too. All but the name follows the `#`, which a browser sends to no server.
 */
import type { Parameters } from '../../../common/rates.ts';
import type { Overrides } from '../../../derive/frontend/language/file.ts';
import { OPTION_KEYS } from './overrides.ts';

export interface Link {
  readonly name?: string;
  readonly text?: string;
  /** Unchecked: reading the scheme will refuse what is wrong. */
  readonly overrides: Overrides;
  readonly parameters: Parameters;
}

const PARAMETER = 'set.';

/** Base64 for URLs, which unlike brackets and percent signs comes through chat and mail whole. */
function pack(text: string): string {
  const bytes = Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte));
  return btoa(bytes.join('')).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

/** The length goes with the text, since a file that was cut short could pass for another scheme. */
function unpack(field: string): string {
  const [length, packed] = field.split('.');
  if (packed?.length !== Number(length)) throw new RangeError('cut short');
  const bytes = Uint8Array.from(atob(packed.replaceAll('-', '+').replaceAll('_', '/')), (unit) => unit.charCodeAt(0));
  return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
}

/** All of the address but the view. */
export function linkedPart(): string {
  return location.search + location.hash.replace(/^[^&]*/, '');
}

/** Throws if the text is damaged. */
export function readLink(): Link {
  const fields = new URLSearchParams(location.hash.replace(/^[^&]*/, ''));
  const [text, models] = [fields.get('text'), fields.get('models')];
  const options = OPTION_KEYS.flatMap((key) => (fields.get(key) ? [[key, fields.get(key)]] : []));
  const parameters = [...fields].flatMap(([key, value]) =>
    key.startsWith(PARAMETER) && Number.isFinite(Number.parseFloat(value))
      ? [[key.slice(PARAMETER.length), Number.parseFloat(value)]]
      : [],
  );
  return {
    name: new URLSearchParams(location.search).get('scheme')?.toLowerCase(),
    text: text === null ? undefined : unpack(text),
    overrides: { ...Object.fromEntries(options), ...(models && { models: models.split(',') }) },
    parameters: Object.fromEntries(parameters),
  };
}

export function writeLink({ name = '', text, overrides, parameters }: Link): void {
  const fields = new URLSearchParams();
  for (const [key, value] of Object.entries(overrides)) if (value?.length) fields.set(key, String(value));
  for (const [key, value] of Object.entries(parameters)) fields.set(PARAMETER + key, String(value));
  if (text !== undefined) {
    const packed = pack(text);
    fields.set('text', `${packed.length}.${packed}`);
  }
  const [view] = location.hash.slice(1).split('&');
  const fragment = String(fields) === '' ? view : `${view}&${fields}`;
  history.replaceState(null, '', `?${new URLSearchParams({ scheme: name })}${fragment && `#${fragment}`}`);
}
