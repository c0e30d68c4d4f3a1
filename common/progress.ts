/** Long work says what it is doing, and a program that cares can listen. */

type Listener = (doing: string) => void;

let listener: Listener | undefined;

export function listenForProgress(next: Listener | undefined): void {
  listener = next;
}

/** `doing` is a few words, such as "finding walls, 40%". */
export function announce(doing: string): void {
  listener?.(doing);
}
