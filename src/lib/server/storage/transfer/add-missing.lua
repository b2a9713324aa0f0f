#!lua
-- Remembers skipped codes, as far as there is room.
--
-- KEYS[1]   the missing codes
-- ARGV[1]   the most that there may be
-- ARGV[2…]  a ref and its entry, for each
--
-- Returns how many found no room.

local lost = 0
for at = 2, #ARGV, 2 do
  if redis.call('HLEN', KEYS[1]) < tonumber(ARGV[1]) or redis.call('HEXISTS', KEYS[1], ARGV[at]) == 1 then
    redis.call('HSET', KEYS[1], ARGV[at], ARGV[at + 1])
  else
    lost = lost + 1
  end
end
return lost
