#!lua flags=allow-oom
-- Ends a workspace's reservation of a code, unless a link has that code again.
--
-- KEYS[1]   the reservation
-- KEYS[2]   the link's record
-- KEYS[3]   its tombstone
-- ARGV[1]   the workspace
--
-- Returns 1 if nothing holds the code any more, or else 0.

if redis.call('EXISTS', KEYS[2]) == 0 and redis.call('GET', KEYS[1]) == ARGV[1] then redis.call('DEL', KEYS[1]) end
return redis.call('EXISTS', unpack(KEYS)) == 0 and 1 or 0
