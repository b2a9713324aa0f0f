#!lua flags=no-writes
-- Reads ledgers, each at one instant with what is pending for it.
--
-- KEYS   for each: its hash, its pending clicks, and its visitors
-- ARGV   the fields to read, or none for all
--
-- Returns for each: [field, value, ...], the pending clicks or '', and, if there are any, the visitors or ''.

local reply = {}
for at = 1, #KEYS, 3 do
  local fields = {}
  if #ARGV == 0 then
    fields = redis.call('HGETALL', KEYS[at])
  else
    for index, value in ipairs(redis.call('HMGET', KEYS[at], unpack(ARGV))) do
      if value then
        fields[#fields + 1] = ARGV[index]
        fields[#fields + 1] = value
      end
    end
  end
  local pending = redis.call('GET', KEYS[at + 1])
  reply[#reply + 1] = { fields, pending or '', pending and redis.call('GET', KEYS[at + 2]) or '' }
end
return reply
