// Random histories against a model in which a sum is the set of clicks that it has ever had.
import fc from 'fast-check';
import { expect, it, onTestFinished } from 'vitest';
import { userOf } from '../../support/clients/cli';
import { overHttp } from '../../support/clients/mcp';
import { workspaceOn } from '../../support/clients/workspaces';
import { ADMIN_TOKEN, startShrink, type Shrink } from '../../support/server';

const HOUR_MS = 3_600_000;
const SERVER_ZONE = 'America/Los_Angeles';
const ZONES = ['Pacific/Kiritimati', 'Pacific/Pago_Pago', 'Europe/Berlin', 'UTC'];
const CODES = ['menu', 'flyer', 'poster'];
const TAGS = ['x', 'y'];

interface Click {
  at: number;
  /** In the zone of the link's workspace at that time. */
  date: string;
}
interface Link {
  team: number;
  tag: string;
  undated: number;
  clicks: Click[];
}

const dateIn = (timeZone: string, at: number) => new Date(at).toLocaleDateString('en-CA', { timeZone });
const total = (rows: { clicks: number }[]) => rows.reduce((sum, { clicks }) => sum + clicks, 0);

async function startWorld() {
  let shrink: Shrink = await startShrink({ TIME_ZONE: SERVER_ZONE, BACKUP_EVERY: 'off' });
  onTestFinished(() => shrink.stop());
  let now = Date.parse('2031-03-27T05:10:00Z');
  await shrink.clock.set(now);
  const zones = ZONES.slice(0, 2);
  const teams = [
    await workspaceOn(shrink, { zone: zones[0] }),
    await workspaceOn(shrink, { zone: zones[1] }),
  ];
  const links = new Map<string, Link>();
  const trash = new Map<string, { id: string; at: number; link: Link }>();
  const ofServer = new Set<Click>();
  const ofTeams = teams.map(() => new Set<Click>());
  let backup = { text: '', links: new Map<string, Link>() };

  async function call(method: string, route: string, body?: unknown, token = ADMIN_TOKEN) {
    const reply = await shrink.api(method, `/api/v1/${route}`, { body, token });
    expect(reply.status, `${method} ${route}: ${reply.text}`).toBeLessThan(300);
    return reply;
  }
  async function backUp() {
    const copies = [...links].map(([code, link]) => [code, { ...link, clicks: [...link.clicks] }] as const);
    backup = { text: (await call('GET', 'export')).text, links: new Map(copies) };
  }
  await backUp();

  const steps = {
    async click(code: string) {
      const link = links.get(code);
      if (!link) return;
      await shrink.visit(`/${code}`);
      await shrink.flush();
      const click = { at: now, date: dateIn(zones[link.team]!, now) };
      link.clicks.push(click);
      for (const sum of [ofServer, ofTeams[link.team]!]) sum.add(click);
    },
    async import(code: string, pick: number) {
      if (links.has(code)) return;
      const link = { team: pick % 2, tag: TAGS[pick % 2]!, undated: 100 * (pick % 3), clicks: [] };
      const file = `code,url,clicks,tags\n${code},https://example.com/,${link.undated},${link.tag}\n`;
      const { data } = (await call('POST', 'import', file, teams[link.team]!.firstKey)).body;
      // A deleted link's code is kept for its workspace.
      if (data.skipped[0]?.reason === 'alias_taken') return;
      expect(data.skipped).toEqual([]);
      links.set(code, link);
    },
    async retag(code: string, pick: number) {
      const link = links.get(code);
      if (link) await call('PATCH', `links/${code}`, { tags: [(link.tag = TAGS[pick % 2]!)] });
    },
    async move(code: string) {
      const link = links.get(code);
      if (!link) return;
      link.team = 1 - link.team;
      await call('POST', `workspaces/${teams[link.team]!.id}/links`, { code });
      for (const click of link.clicks) ofTeams[link.team]!.add(click);
      // A backup from before a move does not know of it.
      await backUp();
    },
    async delete(code: string) {
      const link = links.get(code);
      if (!link) return;
      links.delete(code);
      trash.set(code, { id: (await call('DELETE', `links/${code}`)).body.data.trashId, at: now, link });
    },
    async undelete() {
      for (const [code, { id, at, link }] of trash) {
        if (links.has(code) || now - at >= 30 * 24 * HOUR_MS) continue;
        await call('POST', `trash/${id}/restore`);
        trash.delete(code);
        links.set(code, link);
      }
    },
    backUp,
    async restore() {
      await call('POST', 'import', backup.text);
      for (const [code, link] of backup.links)
        if (!links.has(code)) links.set(code, { ...link, clicks: [...link.clicks] });
    },
    async changeZone(_: string, pick: number) {
      const team = pick % 2;
      zones[team] = ZONES[(pick >> 1) % ZONES.length]!;
      await call('PATCH', `workspaces/${teams[team]!.id}`, { zone: zones[team] });
    },
    async wait(_: string, pick: number) {
      await shrink.clock.set((now += [1, 7, 24, 80][pick % 4]! * HOUR_MS));
    },
    async kill() {
      const killed = shrink;
      await killed.kill();
      shrink = await startShrink(killed.env);
      onTestFinished(killed.stop);
      await shrink.clock.set(now);
    },
  };

  function scopes() {
    const ofLinks = (holds: (link: Link) => boolean) => [...links.values()].filter(holds);
    const scope = (
      query: object,
      zone: string,
      members: Link[],
      clicks = members.flatMap((link) => link.clicks),
    ) => ({
      query: query as Record<string, string>,
      zone,
      clicks,
      undated: members.reduce((sum, link) => sum + link.undated, 0),
      top: total(members.map((link) => ({ clicks: link.undated + link.clicks.length }))),
    });
    const inServerZone = [...ofServer].map(({ at }) => ({ at, date: dateIn(SERVER_ZONE, at) }));
    return [
      scope({}, SERVER_ZONE, [...links.values()], inServerZone),
      scope({ domain: 'main' }, SERVER_ZONE, [...links.values()], inServerZone),
      ...teams.map(({ id }, team) =>
        scope(
          { workspace: id },
          zones[team]!,
          ofLinks((link) => link.team === team),
          [...ofTeams[team]!],
        ),
      ),
      ...TAGS.map((tag) =>
        scope(
          { tag },
          SERVER_ZONE,
          ofLinks((link) => link.tag === tag),
        ),
      ),
      ...[...links].map(([code, link]) => scope({ code }, zones[link.team]!, [link])),
    ];
  }

  async function checkApi() {
    for (const { query, clicks, undated, top } of scopes()) {
      const search = new URLSearchParams(query);
      const all = (await call('GET', `analytics?${search}&period=all`)).body.data;
      expect([all.clicks, all.undatedClicks, total(all.series), total(all.links)], `${search}`).toEqual([
        clicks.length + undated,
        undated,
        clicks.length,
        top,
      ]);
      for (const period of ['today', '7d']) {
        const data = (await call('GET', `analytics?${search}&period=${period}`)).body.data;
        const inPeriod = clicks.filter(({ date }) => date >= data.from && date <= data.to);
        const counts = [data.clicks, total(data.series), total(data.referrers), data.undatedClicks];
        expect(counts, `${search} ${period}`).toEqual([inPeriod.length, inPeriod.length, inPeriod.length, 0]);
      }
    }
  }

  /** The click that was just made is in Today, whichever zones count it. */
  async function checkToday() {
    for (const { query, clicks, zone } of scopes()) {
      const data = (await call('GET', `analytics?${new URLSearchParams(query)}&period=today`)).body.data;
      expect(data.today).toBe(dateIn(zone, now));
      expect(data.clicks, JSON.stringify(query)).toBeGreaterThanOrEqual(
        clicks.filter(({ at }) => at === now).length,
      );
    }
  }

  async function checkOtherWays() {
    const [assistant, user] = [
      await overHttp(shrink.origin, ADMIN_TOKEN),
      userOf(shrink.origin, { ADMIN_TOKEN }),
    ];
    for (const [index, { query, clicks, undated }] of scopes().entries()) {
      const [expected, search] = [clicks.length + undated, new URLSearchParams({ ...query, period: 'all' })];
      expect((await call('GET', `analytics?${search}&format=csv`)).text).toMatch(
        new RegExp(`^total,[^,]+,${expected},`, 'm'),
      );
      expect((await assistant.call('period_stats', { ...query, period: 'all' })).clicks).toBe(expected);
      if (query.code) {
        expect((await call('GET', `stats/${query.code}`)).body.data.clicks).toBe(expected);
        const page = await shrink.visit(`/-/stats/${query.code}?period=all`, {
          method: 'POST',
          headers: { origin: shrink.origin, 'content-type': 'application/x-www-form-urlencoded' },
          body: `token=${ADMIN_TOKEN}`,
        });
        expect(/>Clicks<\/dt>\s*<dd[^>]*>([\d,]+)/.exec(page.text)?.[1]).toBe(
          expected.toLocaleString('en-US'),
        );
      } else if (index % 2 === 0) {
        const flags = [...search].flatMap(([name, value]) => [`--${name}`, value]);
        expect(JSON.parse((await user.run(['stats', '--json', ...flags])).stdout).clicks).toBe(expected);
      }
    }
  }

  return { steps, checkApi, checkToday, checkOtherWays };
}

const WEIGHTS = {
  click: 24,
  import: 9,
  retag: 3,
  move: 8,
  delete: 8,
  undelete: 6,
  backUp: 5,
  restore: 5,
  changeZone: 5,
  wait: 8,
  kill: 1,
};
const step = fc.tuple(
  fc.oneof(...Object.entries(WEIGHTS).map(([name, weight]) => ({ arbitrary: fc.constant(name), weight }))),
  fc.constantFrom(...CODES),
  fc.nat(23),
);

it.each([1, 2])(
  'gives the model’s figures in every scope and by every way of asking (seed %i)',
  async (seed) => {
    const world = await startWorld();
    const history = [...fc.sample(step, { seed, numRuns: 70 }), ['kill', 'menu', 0] as const];
    for (const [name, code, pick] of history) {
      await world.steps[name as keyof typeof WEIGHTS](code, pick);
      await (name === 'click' || name === 'changeZone' ? world.checkToday() : world.checkApi());
    }
    await world.checkOtherWays();
  },
  120_000,
);
