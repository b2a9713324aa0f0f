import { expect, it } from 'vitest';
import { formatAmount } from '$lib/domain/limits';

it('writes a noun in the singular for one alone', () => {
  expect([0, 1, 8192].map((count) => formatAmount(count, 'row'))).toEqual(['0 rows', '1 row', '8,192 rows']);
  expect([1, 2].map((count) => formatAmount(count, 'match', 'matches'))).toEqual(['1 match', '2 matches']);
});
