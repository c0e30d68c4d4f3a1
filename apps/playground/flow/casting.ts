/** Chooses the scene for a scheme: the one that the user wants, or else the first that can serve. */
import { SCENES, type SceneName } from './scenes.ts';

/** Those that ask least of a scheme come first. */
const STAND_INS: readonly SceneName[] = ['layers', 'dye', 'blast'];

export class Casting {
  private readonly wanted: SceneName;
  private readonly refusals = new Map<SceneName, string>();

  constructor(wanted: SceneName) {
    this.wanted = wanted;
  }

  /** Undefined once every scene has refused. */
  get scene(): SceneName | undefined {
    return [this.wanted, ...STAND_INS].find((name) => !this.refusals.has(name));
  }

  refuse(reason: string): void {
    if (this.scene) this.refusals.set(this.scene, reason);
  }

  /** Why the scene is not the one that was wanted. */
  get excuse(): string | undefined {
    const reason = this.refusals.get(this.wanted);
    if (reason === undefined) return undefined;
    const named = (name: SceneName): string => SCENES[name].title.toLowerCase();
    const instead = this.scene ? ` Showing the ${named(this.scene)} instead.` : '';
    return `The ${named(this.wanted)} cannot run: ${reason}.${instead}`;
  }
}
