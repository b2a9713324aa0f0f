#!lua flags=allow-oom
-- Takes or renews a lease, unless another holds it. A full Redis needs its backups most.
--
-- KEYS[1]   the lease
-- ARGV[1]   who asks
-- ARGV[2]   for how many milliseconds, or 0 to give it up
--
-- Returns 1 if it is theirs, or 0.

if (redis.call('GET', KEYS[1]) or ARGV[1]) ~= ARGV[1] then return 0 end
redis.call('SET', KEYS[1], ARGV[1])
redis.call('PEXPIRE', KEYS[1], ARGV[2])
return 1
