#!lua flags=allow-oom
-- Takes a link out of the queue, with its reports.
--
-- KEYS[1]  the queue
-- KEYS[2]  the link's reports
-- ARGV[1]  the link's entry in the queue

redis.call('ZREM', KEYS[1], ARGV[1])
redis.call('DEL', KEYS[2])
