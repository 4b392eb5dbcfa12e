-- wrk -t1 -s browse.lua URL -- FILE: reads in turn the paths in FILE, which has one to a line.

require "report"

local requests, sent = {}, 0

function init(args)
    for path in io.lines(args[1]) do
        table.insert(requests, wrk.format("GET", path))
    end
end

function request()
    sent = sent + 1
    return requests[sent % #requests + 1]
end

response = count_status
