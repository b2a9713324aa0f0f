-- wrk script for one thread. Arguments: a file of paths, the Host header, seconds, connections, a seed,
-- and a body to POST or else an empty one.
-- Prints one line of JSON after "RESULT ".
--
-- wrk on its own abandons the requests in flight when its time is up, so the server would have served more
-- than wrk saw. This script keeps the time itself: it stops sending, waits for every answer, then ends wrk.
local ffi = require('ffi')
ffi.cdef([[
  typedef struct { long seconds; int microseconds; int padding; } bench_time;
  int gettimeofday(bench_time *time, void *zone);
  int getpid(void);
  int kill(int pid, int signal);
]])
local SIGINT = 2

local AGENTS = {
  'Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/131.0.0.0 Safari/537.36',
  'Mozilla/5.0 (iPhone; CPU iPhone OS 18_1 like Mac OS X) AppleWebKit/605.1.15 (KHTML, like Gecko) Version/18.1 Mobile/15E148 Safari/604.1',
  'Mozilla/5.0 (Linux; Android 10; K) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/131.0.0.0 Mobile Safari/537.36',
  'Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7) AppleWebKit/605.1.15 (KHTML, like Gecko) Version/18.1 Safari/605.1.15',
  'Mozilla/5.0 (X11; Linux x86_64; rv:133.0) Gecko/20100101 Firefox/133.0',
}
local REFERRERS = { 'https://news.example.com/', 'https://social.example.org/feed', 'https://mail.example.net/' }
local REQUEST = '%s %s HTTP/1.1\r\nHost: %s\r\nUser-Agent: %s\r\nReferer: %s\r\nX-Forwarded-For: %d.%d.%d.%d\r\n%s'

local time = ffi.new('bench_time')
local function now()
  ffi.C.gettimeofday(time, nil)
  return tonumber(time.seconds) + time.microseconds / 1e6
end

local function pick(list)
  return list[math.random(#list)]
end

local requests, position = {}, 0
local started, deadline, startedCpu
-- Global, so that done() can read them from the thread.
statuses, seconds, cpuSeconds, busyConnections = {}, 0, 0, 0

function init(args)
  local random = math.random
  math.randomseed(tonumber(args[5]))
  local body = args[6]
  local method = body == '' and 'GET' or 'POST'
  local ending = body == '' and '\r\n' or ('Content-Type: application/json\r\nContent-Length: %d\r\n\r\n%s'):format(#body, body)
  for path in io.lines(args[1]) do
    requests[#requests + 1] = REQUEST:format(
      method, path, args[2], pick(AGENTS), pick(REFERRERS),
      random(1, 223), random(0, 255), random(0, 255), random(1, 254), ending)
  end
  collectgarbage()
  busyConnections = tonumber(args[4])
  started, startedCpu = now(), os.clock()
  deadline = started + tonumber(args[3])
end

function request()
  if now() < deadline then
    position = position % #requests + 1
    return requests[position]
  end
  seconds, cpuSeconds = now() - started, os.clock() - startedCpu
  busyConnections = busyConnections - 1
  if busyConnections == 0 then ffi.C.kill(ffi.C.getpid(), SIGINT) end
  -- Nothing is sent, so the connection stays idle.
  return ''
end

-- wrk's own count of bad statuses starts at 400, and would take a 200 page for a redirect.
function response(status)
  statuses[status] = (statuses[status] or 0) + 1
end

local worker
function setup(thread)
  worker = thread
end

function done(summary, latency)
  local counts, errors = {}, summary.errors
  for status, count in pairs(worker:get('statuses')) do
    counts[#counts + 1] = ('"%d":%d'):format(status, count)
  end
  print(('RESULT {"statuses":{%s},"seconds":%f,"cpuSeconds":%f,"p99Ms":%f,"socketErrors":%d,"unanswered":%d}'):format(
    table.concat(counts, ','), worker:get('seconds'), worker:get('cpuSeconds'), latency:percentile(99) / 1000,
    errors.connect + errors.read + errors.write + errors.timeout, math.max(0, worker:get('busyConnections'))))
end
