-- Ends a run of wrk with one line of JSON. A script that has a response() counts replies in the
-- global `statuses`. Run wrk in this folder, with one thread.

statuses = {}

local thread
function setup(only)
    assert(not thread, "run wrk with one thread")
    thread = only
end

-- wrk adds a made-up sample at every `interval` below each slow one. That assumes one request at a
-- time, and with a pipeline it buries the real samples, so they are taken out again.
local function measured_latencies(latency, interval)
    local values, counts = {}, {}
    for i = 1, #latency do
        local value, count = latency(i)
        values[i], counts[value] = value, count
    end
    local samples, total = {}, 0
    for i, value in ipairs(values) do
        total = total + counts[value] - (value > interval and counts[value + interval] or 0)
        samples[i] = {value = value, rank = total}
    end
    return samples, total
end

local function percentile_ms(samples, rank)
    for _, sample in ipairs(samples) do
        if sample.rank >= rank then
            return sample.value / 1000
        end
    end
    return 0
end

function done(summary, latency)
    local each = math.floor(summary.requests / tonumber(os.getenv("CONNECTIONS") or 10))
    local samples, total = measured_latencies(latency, math.floor(summary.duration / each))
    local errors, counted = summary.errors, thread:get("statuses")
    print(string.format('{"seconds":%f,"requests":%d,"bytes":%d,"socket_errors":%d,' ..
                        '"error_replies":%d,"accepted":%d,"refused":%d,"p50":%f,"p99":%f}',
                        summary.duration / 1e6, summary.requests, summary.bytes,
                        errors.connect + errors.read + errors.write + errors.timeout, errors.status,
                        counted[200] or 0, counted[409] or 0,
                        percentile_ms(samples, total * 0.5), percentile_ms(samples, total * 0.99)))
end

function count_status(status)
    statuses[status] = (statuses[status] or 0) + 1
end
