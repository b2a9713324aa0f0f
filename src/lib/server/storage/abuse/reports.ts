import type { Report } from '$lib/domain/abuse/schema';
import { LIMITS } from '$lib/domain/limits';
import { pairs, script } from '../redis/redis';
import type { Store } from '../store';
import putReportSource from './put-report.lua?raw';
import removeReportsSource from './remove-reports.lua?raw';

const PUT_REPORT = script(putReportSource);
const REMOVE_REPORTS = script(removeReportsSource);

/** The link that reports are about. */
export type ReportSubject = Pick<Report, 'code' | 'linkId'>;

export interface QueuedLink extends ReportSubject {
  firstReportedAt: number;
}

function entryOf({ linkId, code }: ReportSubject): string {
  return `${linkId}:${code}`;
}

/** Stores a report. Repeating the call stores it only once. */
export function putReport(
  { redis, keys }: Store,
  report: Report,
): Promise<'stored' | 'link_full' | 'queue_full'> {
  const entry = entryOf(report);
  const record = JSON.stringify([report.id, report.reason, report.note, report.createdAt]);
  const numbers = [report.createdAt, LIMITS.reportedLinks, LIMITS.reportsPerLink].map(String);
  return redis.run(PUT_REPORT, [keys.reportQueue, keys.reports(entry)], [entry, record, ...numbers]);
}

export async function removeReports({ redis, keys }: Store, subject: ReportSubject): Promise<void> {
  const entry = entryOf(subject);
  await redis.run(REMOVE_REPORTS, [keys.reportQueue, keys.reports(entry)], [entry]);
}

/** Reads the reported links, longest waiting first. Some of them may be gone. */
export async function readReportQueue({ redis, keys }: Store): Promise<QueuedLink[]> {
  const flat = await redis.command<string[]>('ZRANGE', keys.reportQueue, '0', '-1', 'WITHSCORES');
  return pairs(flat).map(([entry, score]) => {
    const [, linkId = '', code = ''] = /^(.*?):(.*)/s.exec(entry) ?? [];
    return { linkId, code, firstReportedAt: Number(score) };
  });
}

/** Oldest first. */
export async function readReports({ redis, keys }: Store, subject: ReportSubject): Promise<Report[]> {
  const records = await redis.command<string[]>('ZRANGE', keys.reports(entryOf(subject)), '0', '-1');
  return records.map((record) => {
    const [id, reason, note, createdAt] = JSON.parse(record) as [
      string,
      Report['reason'],
      Report['note'],
      number,
    ];
    return { id, code: subject.code, linkId: subject.linkId, reason, note, createdAt };
  });
}

export async function* allReports(store: Store): AsyncGenerator<Report> {
  for (const subject of await readReportQueue(store)) yield* await readReports(store, subject);
}
