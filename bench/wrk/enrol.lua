-- wrk -t1 -s enrol.lua URL -- FILE: each line of FILE is a student's token, a space and a section.
-- All the students add their section, then all drop it, and so on. With many more students than
-- connections, nobody's drop overtakes their add, and so every request is a change.

require "report"

local requests, sent = {}, 0

function init(args)
    wrk.headers["Content-Type"] = "application/json"
    for _, action in ipairs({"add", "drop"}) do
        for line in io.lines(args[1]) do
            local token, section = line:match("(%S+) (.+)")
            wrk.headers["Authorization"] = "Bearer " .. token
            table.insert(requests, wrk.format("POST", "/api/v1/me/changes", nil,
                                              string.format('{"%s":["%s"]}', action, section)))
        end
    end
end

-- wrk asks for one request that it never sends, which is therefore the last drop.
function request()
    sent = sent + 1
    return requests[(sent - 2) % #requests + 1]
end

response = count_status
