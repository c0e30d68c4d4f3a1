import { test } from 'vitest';
import { checkSituation, SITUATIONS } from './situations.ts';

test.each(SITUATIONS)('$file: $says', (situation) => checkSituation(situation, situation.shorter));
