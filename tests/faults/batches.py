"""An LRU cache that takes batches in the way that its argument names, and logs how many requests each line has."""

import json
import sys
import time

manner = sys.argv[1]


def request(page, future):
    hit = page in pages
    if hit:
        pages.remove(page)
    elif len(pages) == k:
        pages.remove(max(pages, key=(future + pages[::-1]).index) if manner == "peeking" else pages[0])
    pages.append(page)
    return hit


with open("log", "a", buffering=1) as log:
    for line in sys.stdin:
        message = json.loads(line)
        if "start" in message:
            k, pages = message["start"]["k"], []
            reply = {} if manner == "single" else {"batch": True}
        elif "request" in message:
            log.write("1\n")
            reply = {"hit": request(message["request"], [])}
        else:
            batch = message["requests"]
            log.write(f"{len(batch)}\n")
            hits = [request(page, batch[at + 1 : at + 20]) for at, page in enumerate(batch)]
            time.sleep(100 if manner == "slow" else 0)
            reply = {"replies": [{"hit": hit} for hit in hits]} if manner == "replies" else {"hits": hits}
            if manner == "short":
                hits.pop()
        print(json.dumps(reply), flush=True)
