/** The user's own scheme file, which outlives a look at another scheme and, where storage is allowed, a reload. */

const KEY = 'momentforge.scheme';

function stored(): string | undefined {
  try {
    return localStorage.getItem(KEY) ?? undefined;
  } catch {
    return undefined;
  }
}

let text = stored();

export const draft = {
  read: (): string | undefined => text,
  write(next: string): void {
    text = next;
    try {
      localStorage.setItem(KEY, next);
    } catch {
      // Storage is full or forbidden, so the draft lasts as long as the page.
    }
  },
};
