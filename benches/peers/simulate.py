"""libCacheSim on an oracleGeneral file. Prints the misses of each policy, and the seconds that they all took."""

import json
import sys
import time

import libcachesim


def misses(policy: str, path: str, size: int) -> int:
    reader = libcachesim.TraceReader(
        path, libcachesim.TraceType.ORACLE_GENERAL_TRACE, libcachesim.ReaderInitParam(ignore_obj_size=True)
    )
    cache = getattr(libcachesim, policy)(size, hashpower=size.bit_length() + 1)
    return int(round(cache.process_trace(reader)[0] * reader.get_num_of_req()))


if __name__ == "__main__":
    began = time.perf_counter()
    counts = [misses(policy, sys.argv[1], int(sys.argv[2])) for policy in ("LRU", "Belady")]
    print(json.dumps({"misses": counts, "seconds": time.perf_counter() - began}))
