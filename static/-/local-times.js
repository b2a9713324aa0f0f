// Rewrites a page's times from UTC to the visitor's zone, for a page that loads no other script.
const { timeZone } = Intl.DateTimeFormat().resolvedOptions();

const { lang } = document.documentElement;
const locale = lang === 'en' ? 'en-GB' : `${lang}-u-nu-latn`;

for (const time of timeZone === 'UTC' ? [] : document.querySelectorAll('time')) {
  const date = new Date(time.dateTime);
  time.textContent = date.toLocaleString(locale, {
    day: 'numeric',
    month: 'short',
    year: 'numeric',
    hour: '2-digit',
    minute: '2-digit',
    second: /:\d\d:\d\d/.test(time.textContent) ? '2-digit' : undefined,
    timeZoneName: 'short',
  });
}
