/** One tab of the page. */
import type { Page } from '../ui/tabs.ts';
import type { Summary } from '../worker/scheme.ts';

export interface View extends Page {
  /** Called while the view is in sight, with a scheme that it has not shown yet. */
  show(scheme: Summary): void;
  /** Called when the view comes into sight with the scheme that it last showed. */
  resume?(): void;
}
