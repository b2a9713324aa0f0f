#!lua flags=allow-oom
-- Notes when links that had visitors ended. It is part of deleting, which must work when Redis is full.
--
-- KEYS[1]   the ends
-- ARGV      a ref and a time, for each. The latest time stays
--
-- Returns nothing.

for at = 1, #ARGV, 2 do
  if tonumber(ARGV[at + 1]) > tonumber(redis.call('HGET', KEYS[1], ARGV[at]) or 0) then
    redis.call('HSET', KEYS[1], ARGV[at], ARGV[at + 1])
  end
end
