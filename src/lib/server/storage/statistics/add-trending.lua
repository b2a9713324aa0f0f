#!lua
-- Puts links into the trending set, and drops the lowest scores past the cap.
--
-- KEYS[1]   the trending set
-- ARGV[1]   the cap
-- ARGV[2…]  a score and a code, for each link
--
-- Returns nothing.

redis.call('ZADD', KEYS[1], unpack(ARGV, 2))
redis.call('ZREMRANGEBYRANK', KEYS[1], 0, -tonumber(ARGV[1]) - 1)
