/**
 * The home page's second address, at which the installed app starts. An app captures every link in its scope, and a
 * scope that holds `/` holds all short links too.
 */
export const APP_HOME = '/-/new';
