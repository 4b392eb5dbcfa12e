#!/usr/bin/env python3
"""draw_order.py TERM.json < IDS prints those students in the order that the lottery gave them.

TERM.json is the public reply of /api/v1/term. Each line of IDS is a student's id, with their
groups after tabs if the lottery has priorities. Nothing here comes from Millennium's code.
"""

import hashlib
import json
import sys


def sha256(text):
    return hashlib.sha256(text.encode()).hexdigest()


with open(sys.argv[1], encoding="utf-8") as file:
    lottery = json.load(file)["lottery"]
if not lottery or not lottery["seed"] or sha256(lottery["seed"]) != lottery["seed_hash"]:
    sys.exit("there is no seed that matches the published hash")

prefix = ":".join(filter(None, [lottery["seed"], lottery.get("value")]))
priority = [group.encode().lower() for group in lottery["priority"]]
line = []
for student, *groups in (row.split("\t") for row in sys.stdin.read().splitlines() if row):
    own = {group.encode().lower() for group in groups}
    tier = next((i for i, group in enumerate(priority) if group in own), len(priority))
    line.append((tier, sha256(f"{prefix}:{student}"), student))
line.sort()
for _, ticket, student in line:
    print(ticket, student)

whole = sha256("".join(ticket + "\n" for _, ticket, _ in line)) == lottery.get("order_hash")
print("this is the whole order" if whole else "this is not the whole order", file=sys.stderr)
