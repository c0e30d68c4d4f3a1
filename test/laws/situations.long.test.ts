import { test } from 'vitest';
import { checkSituation, SITUATIONS } from './situations.ts';

const shortened = SITUATIONS.filter(({ shorter }) => shorter);

test.each(shortened)('$file, as it is written', (situation) => checkSituation(situation, {}, 'auto'));
