import { answerSignIn, answerSignOut } from '$lib/server/http/session';
import type { Actions } from './$types';

export const actions = { signIn: answerSignIn, signOut: answerSignOut } satisfies Actions;
