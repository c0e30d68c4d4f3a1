/** `npm run errata`: renews the generated parts of docs/errata.md. */

import { renewErrataPage } from '../apps/validation/errata/page.ts';
import { readText, writeWhole } from '../common/files.ts';

const PAGE = 'docs/errata.md';

await writeWhole(PAGE, await renewErrataPage(readText(PAGE)));
