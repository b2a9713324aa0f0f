/** Services by their domains, which cover their subdomains, and by their Android apps. The longest that fits counts. */
const SERVICES: Record<string, string> = {
  Gmail: 'mail.google.com com.google.android.gm',
  'Google News': 'news.google.com com.google.android.apps.magazines',
  'Google Docs': 'docs.google.com',
  Google: 'com.google.android.googlequicksearchbox',
  YouTube: 'youtube.com youtu.be com.google.android.youtube',
  Facebook: 'facebook.com fb.com fb.me com.facebook.katana com.facebook.lite',
  Messenger: 'messenger.com com.facebook.orca',
  Instagram: 'instagram.com com.instagram.android',
  Threads: 'threads.net threads.com com.instagram.barcelona',
  WhatsApp: 'whatsapp.com wa.me com.whatsapp',
  X: 'x.com twitter.com t.co com.twitter.android',
  Bluesky: 'bsky.app xyz.blueskyweb.app',
  LinkedIn: 'linkedin.com lnkd.in com.linkedin.android',
  Reddit: 'reddit.com redd.it com.reddit.frontpage',
  Pinterest: 'pinterest.com pin.it com.pinterest',
  TikTok: 'tiktok.com com.zhiliaoapp.musically',
  Telegram: 'telegram.org t.me org.telegram.messenger',
  Discord: 'discord.com discordapp.com com.discord',
  Slack: 'slack.com com.slack',
  Teams: 'teams.microsoft.com teams.cdn.office.net com.microsoft.teams',
  Outlook:
    'outlook.com outlook.live.com outlook.office.com outlook.office365.com com.microsoft.office.outlook',
  'Yahoo Mail': 'mail.yahoo.com',
  Yahoo: 'yahoo.com yahoo.co.jp',
  Bing: 'bing.com',
  DuckDuckGo: 'duckduckgo.com',
  Ecosia: 'ecosia.org',
  Baidu: 'baidu.com',
  Yandex: 'yandex.com yandex.ru ya.ru',
  ChatGPT: 'chatgpt.com chat.openai.com',
  GitHub: 'github.com',
  'Hacker News': 'news.ycombinator.com',
  Wikipedia: 'wikipedia.org',
};
const NAMES = new Map(
  Object.entries(SERVICES).flatMap(([name, hosts]) => hosts.split(' ').map((host) => [host, name])),
);
const GOOGLE = /^google\.(com|[a-z]{2}|com?\.[a-z]{2})$/;

/** The service behind an entry of the referrers, or else that entry. Names are given on reading, so a new one covers old clicks. */
export function sourceOf(referrer: string): string {
  for (let host = referrer; host.includes('.'); host = host.slice(host.indexOf('.') + 1)) {
    const name = NAMES.get(host) ?? (GOOGLE.test(host) ? 'Google' : undefined);
    if (name) return name;
  }
  return referrer;
}
