#!/usr/bin/env python3
"""Runs GCC for x86-64, and makes its code count the instructions that it executes. counted.c has the counters.

usage: count_instructions.py COMPILER WORD... -o OBJECT -c SOURCE
"""
import re
import subprocess
import sys
from collections.abc import Iterator

COUNTERS = 16  # blocks take them in turn, so that one addition need not wait for the last
LABEL = re.compile(r"(\.L\d+|[A-Za-z_][\w.]*):")
INSTRUCTION = re.compile(r"\t[a-z]")


def basic_blocks(lines: list[str]) -> Iterator[list[str]]:
    """A block starts at a label, and after a jump."""
    block: list[str] = []
    for line in lines:
        if LABEL.match(line):
            yield block
            block = []
        block.append(line)
        if line.startswith("\tj"):
            yield block
            block = []
    yield block


def with_counting(lines: list[str]) -> Iterator[str]:
    """The addition leaves the flags alone, and uses a register that the compiler was denied."""
    for number, block in enumerate(basic_blocks(lines)):
        places = [place for place, line in enumerate(block) if INSTRUCTION.match(line)]
        if places:
            counter = f"instructions_counted+{8 * (number % COUNTERS)}(%rip)"
            block.insert(places[0], f"\tmovq {counter}, %r11\n\tleaq {len(places)}(%r11), %r11\n\tmovq %r11, {counter}\n")
        yield from block


def main(command: list[str]) -> None:
    target = command[command.index("-o") + 1]
    subprocess.run([*command, "-S", "-ffixed-r11"], check=True)
    with open(target) as assembly:
        text = "".join(with_counting(assembly.readlines()))
    subprocess.run([command[0], "-x", "assembler", "-c", "-", "-o", target], input=text, text=True, check=True)


if __name__ == "__main__":
    main(sys.argv[1:])
