#!lua
-- Stores a block and announces it, unless it is new and the list is full.
--
-- KEYS[1]  the blocks
-- ARGV[1]  the domain
-- ARGV[2]  its record
-- ARGV[3]  the most blocks that there may be
-- ARGV[4]  the channel of block changes
--
-- Returns 'stored' or 'full'.

local blocks, domain = KEYS[1], ARGV[1]

if redis.call('HEXISTS', blocks, domain) == 0 and redis.call('HLEN', blocks) >= tonumber(ARGV[3]) then
  return 'full'
end
-- First, because a Redis user may be denied the channel, and a script is not rolled back.
redis.call('PUBLISH', ARGV[4], domain)
redis.call('HSET', blocks, domain, ARGV[2])
return 'stored'
