#!lua flags=no-writes
-- Reads a link's statistics and lists at one instant, so that they agree.
--
-- KEYS[1]   the link's statistics
-- KEYS[2..] its lists
--
-- Returns the counts as [field, value, ...], then each list as [entry, score, ...].

local reply = { redis.call('HGETALL', KEYS[1]) }
for index = 2, #KEYS do reply[index] = redis.call('ZRANGE', KEYS[index], 0, -1, 'WITHSCORES') end
return reply
