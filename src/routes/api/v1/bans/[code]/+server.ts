import { banLink, liftBan } from '$lib/server/features/abuse/ban';
import { serve } from '$lib/server/http/api/serve';

export const POST = serve(banLink);
export const DELETE = serve(liftBan);
