/** Without it, Excel reads the file in a legacy code page. */
export const BYTE_ORDER_MARK = '\ufeff';

/**
 * Prefixes a formula-like cell with an apostrophe, so that a spreadsheet shows text. The import removes it, so a
 * leading apostrophe is doubled.
 */
export function asText(cell: string): string {
  return /^[=+\-@\t\r']/.test(cell) ? `'${cell}` : cell;
}
