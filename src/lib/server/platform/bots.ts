import { isbot } from 'isbot';

/** Facebook's apps open links under a name that no browser has, which `isbot` takes for a tool's. */
const FACEBOOK_APP = /^\[FBAN\//;

/** Tells a bot from a person by the user agent, for live and imported clicks alike. Every browser sends one. */
export function isBot(agent: string): boolean {
  return agent.trim() === '' || (!FACEBOOK_APP.test(agent) && isbot(agent));
}

/** The robots by which chats and social sites fetch a link's preview. Apple's messages send Facebook's name. */
const PREVIEW_ROBOT =
  /facebookexternalhit|facebot|twitterbot|linkedinbot|slackbot|slack-imgproxy|discordbot|telegrambot|whatsapp\/|skypeuripreview|pinterestbot|redditbot|mastodon|bluesky|cardyb|synapse|viber|snap url preview|embedly|iframely|vkshare|mattermost/i;

export function isPreviewRobot(agent: string): boolean {
  return PREVIEW_ROBOT.test(agent) && isBot(agent);
}
