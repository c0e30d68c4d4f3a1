/** Turns a user's file into plain text, however it was saved, and helps with the words in messages. */
import { InputError } from './errors.ts';

function encodingOf(bytes: Uint8Array): string {
  const [first, second, third, fourth] = bytes;
  const marked = first === 0xff && second === 0xfe;
  if ((first === 0 && second === 0) || (third === 0 && fourth === 0 && (marked || second === 0))) {
    throw new InputError('this is UTF-32 or not text at all; save it as UTF-8');
  }
  // Without a byte-order mark, UTF-16 still shows: our files begin with an ASCII character.
  if (marked || second === 0) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || first === 0) return 'utf-16be';
  return 'utf-8';
}

/**
 * Decodes UTF-8 or UTF-16, with or without a byte-order mark, to text whose lines end in a line feed. Where only the
 * ASCII in a file matters, `isLenient` lets it be in any code page.
 */
export function decodeText(bytes: Uint8Array, isLenient = false): string {
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: !isLenient })
      .decode(bytes)
      .replace(/^\uFEFF+/, '')
      .replace(/\r\n?/g, '\n');
  } catch {
    const line = new TextDecoder(encoding).decode(bytes).split('\uFFFD')[0].split('\n').length;
    throw new InputError(`line ${line} is not valid ${encoding.toUpperCase()}; save the file as UTF-8`);
  }
}

/** Edits needed to turn one word into the other, with a swap of neighbours counting as one. */
function distance(a: string, b: string): number {
  const table = Array.from({ length: a.length + 1 }, (_, i) => Array.from({ length: b.length + 1 }, (_, j) => i + j));
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      table[i][j] = Math.min(
        table[i - 1][j] + 1,
        table[i][j - 1] + 1,
        table[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1),
        swapped ? table[i - 2][j - 2] + 1 : Number.POSITIVE_INFINITY,
      );
    }
  }
  return table[a.length][b.length];
}

/** The candidate that a mistyped word most likely meant, if any is close. */
export function closest(word: string, candidates: Iterable<string>): string | undefined {
  let best: string | undefined;
  let least = Math.max(1, Math.floor(word.length / 3)) + 1;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) >= least) continue;
    const edits = distance(word.toLowerCase(), candidate.toLowerCase());
    if (edits < least) [best, least] = [candidate, edits];
  }
  return best;
}

/** "a, b or c". */
export function listOf(words: readonly (string | number)[], conjunction: 'and' | 'or' = 'or'): string {
  return words.length < 2 ? words.join('') : `${words.slice(0, -1).join(', ')} ${conjunction} ${words.at(-1)}`;
}

/** A user's value as a message shows it: on one line, and not too long. */
export function quote(value: unknown): string {
  const text = typeof value === 'number' ? String(value) : (JSON.stringify(value) ?? 'nothing');
  return text.length > 60 ? `${text.slice(0, 57)}…` : text;
}

/** Three significant digits are enough for a person. */
export function short(value: number, digits = 3): string {
  const rounded = Number(value.toPrecision(digits));
  return rounded !== 0 && Math.abs(rounded) < 1e-3 ? rounded.toExponential() : String(rounded);
}
