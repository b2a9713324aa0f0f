#!lua
-- Adds a report, and its link to the queue. It never removes anything to make room.
--
-- KEYS[1]  the queue
-- KEYS[2]  the link's reports
-- ARGV[1]  the link's entry in the queue
-- ARGV[2]  the report
-- ARGV[3]  its time
-- ARGV[4]  the most links in the queue
-- ARGV[5]  the most reports of a link
--
-- Returns 'stored', 'link_full' or 'queue_full'.

local queue, reports = KEYS[1], KEYS[2]
local entry, report, time = ARGV[1], ARGV[2], ARGV[3]

if redis.call('ZSCORE', reports, report) then return 'stored' end
if redis.call('ZCARD', reports) >= tonumber(ARGV[5]) then return 'link_full' end
if not redis.call('ZSCORE', queue, entry) and redis.call('ZCARD', queue) >= tonumber(ARGV[4]) then
  return 'queue_full'
end
redis.call('ZADD', queue, 'LT', time, entry)
redis.call('ZADD', reports, time, report)
return 'stored'
