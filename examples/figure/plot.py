"""usage: plot.py JSON PICTURE, for the JSON of `polarcons compare` with --ebn0."""

import json
import sys

import matplotlib.pyplot as plt


def main(source: str, picture: str) -> None:
    with open(source, encoding="utf-8") as file:
        figure = json.load(file)
    plt.rcParams["text.parse_math"] = False  # a label's $ stays a $
    for code in figure["codes"]:
        points = [p for p in code["points"] if p["bler"] > 0 and p["stop"] != "floor"]
        plt.errorbar(
            [p["ebn0"] for p in points],
            [p["bler"] for p in points],
            [[p["bler"] - p["low"] for p in points], [p["high"] - p["bler"] for p in points]],
            marker="o",
            label=code["name"],
        )
    for bound, style, label in ("rcu", "k--", "RCU bound"), ("converse", "k-", "meta-converse"):
        points = [p for p in figure["bounds"] if p[bound]]
        plt.plot([p["ebn0"] for p in points], [p[bound] for p in points], style, label=label)
    plt.gca().set(yscale="log", ylim=(1e-8, 1), xlabel="Eb/N0 (dB)", ylabel="BLER")
    plt.gca().yaxis.set_major_formatter("{x:.0e}")
    plt.grid()
    plt.legend()
    plt.savefig(picture)


if __name__ == "__main__":
    main(*sys.argv[1:])
