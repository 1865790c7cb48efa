#!/usr/bin/env python3
"""Labels a scatter plot of the world's countries, and saves it as the file that is named."""
import csv
import sys
from pathlib import Path

import matplotlib.pyplot as plt

import placard

with Path(__file__).with_name("plots").joinpath("countries.csv").open(encoding="utf-8") as file:
    x, y, names = zip(*((float(row["x"]), float(row["y"]), row["name"]) for row in csv.DictReader(file)))
figure, ax = plt.subplots(figsize=(12.5, 8.5), layout="constrained")
ax.scatter(x, y, s=8, label="country")
ax.set(xlabel="population", ylabel="income", xticks=[], yticks=[])
ax.legend()
placard.annotate(ax, x, y, names, fontsize=7)
figure.savefig(sys.argv[1])
