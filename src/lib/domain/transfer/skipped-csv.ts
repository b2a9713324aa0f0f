import { asText, BYTE_ORDER_MARK } from '../spreadsheet';

interface Row {
  code?: string;
  domain?: string | null;
  url?: string | null;
  reason: string;
  message?: string;
}

/** Skipped rows as a file to mend and import. A page makes it too, where the server's CSV library does not run. */
export function skippedCsv(rows: Row[]): string {
  const quoted = (cell?: string | null): string => `"${asText(cell ?? '').replaceAll('"', '""')}"`;
  const lines = rows.map(({ code, domain, url, reason, message }) =>
    [code, domain, url, message ?? reason].map(quoted).join(),
  );
  return `${BYTE_ORDER_MARK}${['code,domain,url,skipped_because', ...lines].join('\r\n')}\r\n`;
}
