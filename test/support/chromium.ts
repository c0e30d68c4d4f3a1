import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const executablePath = ['chromium', 'chromium-browser', 'google-chrome']
  .flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)))
  .find(existsSync);

export const noChromium = !executablePath && process.env.CI !== 'true';

const FEATURES_OFF = [
  // These use the network. Playwright turns them off too, but only the last such list counts.
  'NetworkTimeServiceQuerying,OptimizationHints,MediaRouter,PreconnectToSearch,AimEnabled,LensOverlay,HttpsUpgrades',
  // Each window would load the browser's own pages and a spare renderer, which takes a second.
  'WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,PreloadTopChromeWebUI,SpareRendererForSitePerProcess',
  'PaintHolding',
];

const QUIET = ['--disable-quic', '--disable-background-networking', '--disable-component-update', '--disable-sync'];

/** A test's page is gone before the slowest compiler has paid for itself. */
const SHORT_LIVED = '--js-flags=--no-turbofan';

export async function launchChromium(flags) {
  if (!executablePath) throw new Error('chromium is not on the PATH');
  const { chromium } = await import('playwright-core');
  return chromium.launch({
    executablePath,
    args: [...QUIET, `--disable-features=${FEATURES_OFF}`, SHORT_LIVED, ...flags],
  });
}
