import { phrase } from '../languages/wording';

export const REPORT_REASONS = ['phishing', 'malware', 'spam', 'illegal', 'other'] as const;
export type ReportReason = (typeof REPORT_REASONS)[number];

export const REPORT_REASON_NAMES: Record<ReportReason, string> = {
  phishing: phrase('Phishing or fraud'),
  malware: phrase('Malware'),
  spam: phrase('Spam'),
  illegal: phrase('Illegal content'),
  other: phrase('Something else'),
};
