"""Drives the targets that scripts/check-clusterfuzz builds: drive_clusterfuzz.py OUT WORK."""

import itertools
import os
import re
import shutil
import sys
import tempfile
import warnings
from pathlib import Path


def refuse_the_network(event, _arguments):
    if event in ("socket.connect", "socket.sendto", "socket.getaddrinfo", "socket.gethostbyname"):
        raise RuntimeError(f"the engine tried to use the network: {event}")


sys.addaudithook(refuse_the_network)
warnings.simplefilter("ignore")
OUT, WORK = map(Path, sys.argv[1:])
# With either of these it would take itself for a bot of a real deployment.
for name in ("ROOT_DIR", "GAE_ENV"):
    os.environ.pop(name, None)
os.environ["FUZZ_INPUTS_DISK"] = str(WORK)
os.environ["ASAN_OPTIONS"] = "handle_abort=1:detect_odr_violation=0"

from clusterfuzz import environment, fuzz, stacktraces  # noqa: E402
from clusterfuzz._internal.crash_analysis.crash_comparer import CrashComparer  # noqa: E402

ENGINE = fuzz.get_engine("libfuzzer")
# The bugs that must fall in different groups: three of the tree's, in three methods, and five of other kinds.
BUGS = [("bst", "1"), ("bst", "4"), ("bst", "7")]
CRASHES = ("abort", "probe")
BUGS += [("bugs", name) for name in ("order", "counter", "panic", *CRASHES)]
SEEDS = range(1, 4)


def folder():
    return tempfile.mkdtemp(dir=WORK)


def check(condition, claim, log=""):
    if not condition:
        sys.exit(f"{log}\nFAILED: {claim}")
    print(f"ok: {claim}", flush=True)


def run_fuzzer(target, corpus, seed, seconds):
    options = ENGINE.prepare(corpus, target, str(OUT))
    options.arguments.append(f"-seed={seed}")
    # That step uploads a dictionary to cloud storage.
    options.analyze_dictionary = False
    return ENGINE.fuzz(target, options, folder(), seconds)


def group_of(log, target):
    crash = stacktraces.StackParser(fuzz_target=Path(target).name).parse(log)
    return crash.crash_type, crash.crash_state


def are_grouped(one, other):
    """As the service decides it. It would not even ask that the types agree."""
    return CrashComparer(one[1], other[1]).is_similar()


def clean_runs_merge(target):
    os.environ["FAULT"] = "0"
    corpora = [folder(), folder()]
    for seed, corpus in enumerate(corpora, 1):
        result = run_fuzzer(target, corpus, seed, 3)
        seeded = "seed corpus: files:" in result.logs
        check(seeded and not result.crashes, f"fuzz: from the seed corpus, with seed {seed}, no crash", result.logs)
        check(result.stats["new_units_added"] > 0, "fuzz: its new inputs are merged back", result.logs)
    merged = folder()
    result = ENGINE.minimize_corpus(target, [], corpora, merged, folder(), 300)
    before, after = sum(len(os.listdir(corpus)) for corpus in corpora), len(os.listdir(merged))
    check(0 < after < before, f"merge: {before} inputs became {after}", result.logs)


def group_of_bug(target, bug):
    """Finds the bug by several inputs, and returns its group."""
    os.environ["FAULT"] = bug
    groups, inputs = set(), set()
    for seed in SEEDS:
        result = run_fuzzer(target, folder(), seed, 120)
        if not result.crashes:
            check(False, f"fuzz: finds {bug}", result.logs)
        crash = result.crashes[0]
        again = ENGINE.reproduce(target, crash.input_path, crash.reproduce_args, 60)
        groups |= {group_of(crash.stacktrace, target), group_of(again.output, target)}
        inputs.add(Path(crash.input_path).read_bytes())
    check(len(inputs) > 1, f"fuzz: {len(inputs)} different inputs show bug {bug}")
    check(len(groups) == 1 and all(all(group) for group in groups), f"reproduce: one group, {groups}", again.output)

    small = os.path.join(folder(), "small")
    # Each try at shrinking a bug that kills the target is a process, and one pass may take 30 seconds.
    seconds = 150 if bug in CRASHES else 30
    result = ENGINE.minimize_testcase(target, [], crash.input_path, small, seconds)
    again = ENGINE.reproduce(target, small, [], 60)
    sizes = [os.path.getsize(path) for path in (crash.input_path, small)]
    calls = re.search(r"^(\d+ calls?)(, shrunk)?", again.output, re.MULTILINE)
    holds = sizes[1] < sizes[0] and group_of(again.output, target) in groups and calls and not calls[2]
    claim = f"minimize: {sizes[0]} bytes became {sizes[1]}, {calls and calls[1]}, in the same group"
    check(holds, claim, result.output + again.output)
    return groups.pop()


def main():
    targets = {Path(path).name: path for path in fuzz.get_fuzz_targets(str(OUT))}
    check(sorted(targets) == ["bst", "bugs"], f"the engine knows {sorted(targets)} for fuzz targets")
    with environment.Environment("libFuzzer", "address", targets["bst"]):
        clean_runs_merge(targets["bst"])
        # The seeds show the tree's bugs at once, and then each run would end on the same input.
        shutil.move(OUT / "bst_seed_corpus.zip", WORK)
        groups = [group_of_bug(targets[target], bug) for target, bug in BUGS]
    merged = [pair for pair in itertools.permutations(groups, 2) if are_grouped(*pair)]
    check(not merged, f"{len(groups)} bugs are {len(groups)} groups", merged)


main()
