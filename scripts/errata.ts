/** `npm run errata`: renews the generated parts of docs/errata.md. */
import { readText, writeWhole } from '../common/files.ts';
import { renewErrataPage } from '../validation/errata/page.ts';

const PAGE = 'docs/errata.md';

await writeWhole(PAGE, await renewErrataPage(readText(PAGE)));
