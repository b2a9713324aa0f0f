#!lua
-- Stores a domain's record together with its logo, and announces it.
--
-- KEYS[1]  the hash of domains
-- KEYS[2]  the logo
-- ARGV[1]  the domain's host
-- ARGV[2]  its new record
-- ARGV[3]  its record as it was read, or '' if there was none
-- ARGV[4]  the logo in base 64, or '' to remove it
-- ARGV[5]  the channel of changes
--
-- Returns 'stored', or 'stale' if the record has changed since it was read.

if (redis.call('HGET', KEYS[1], ARGV[1]) or '') ~= ARGV[3] then return 'stale' end

-- First, because a Redis user may be denied the channel, and a script is not rolled back.
redis.call('PUBLISH', ARGV[5], ARGV[1])
if ARGV[4] == '' then redis.call('DEL', KEYS[2]) else redis.call('SET', KEYS[2], ARGV[4]) end
redis.call('HSET', KEYS[1], ARGV[1], ARGV[2])
return 'stored'
