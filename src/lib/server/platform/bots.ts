import { isbot } from 'isbot';

/** Facebook's apps open links under a name that no browser has, which `isbot` takes for a tool's. */
const FACEBOOK_APP = /^\[FBAN\//;

/** Tells a bot from a person by the user agent, for live and imported clicks alike. Every browser sends one. */
export function isBot(agent: string): boolean {
  return agent.trim() === '' || (!FACEBOOK_APP.test(agent) && isbot(agent));
}
