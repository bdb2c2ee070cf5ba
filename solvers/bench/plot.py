"""The cactus plot: how many runs each configuration solves within a given time."""

import io
from itertools import cycle

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, ScalarFormatter

from solvers.bench.rows import Row
from solvers.bench.summary import grouped

_MARKERS = "os^vDPX*<>p"  # eleven, so that markers and the ten colours pair up anew each time round


def cactus_png(rows: list[Row], cutoff: float) -> bytes:
    experiments = grouped(rows, "experiment")
    figure = Figure(figsize=(10, 3.6 * len(experiments)), layout="constrained")
    panels = figure.subplots(len(experiments), squeeze=False)[:, 0]
    for axes, ((experiment,), runs) in zip(panels, experiments.items(), strict=True):
        curves = grouped(runs, "configuration")
        for ((name,), own), marker in zip(curves.items(), cycle(_MARKERS), strict=False):
            times = sorted(row.seconds for row in own if row.solved)
            label = f"{name} ({len(times)}/{len(own)})".replace("$", r"\$")
            axes.plot(range(1, len(times) + 1), times, marker=marker, ms=4, lw=1, label=label)
        axes.axhline(cutoff, color="grey", ls=":", label=f"cutoff, {cutoff:g} s")
        axes.set(title=experiment, xlabel="runs solved", ylabel="seconds per run", yscale="log")
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
        axes.yaxis.set_major_formatter(ScalarFormatter())
        axes.grid(alpha=0.3)
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1), fontsize=8, frameon=False)
    image = io.BytesIO()
    figure.savefig(image, format="png", dpi=100)
    return image.getvalue()
