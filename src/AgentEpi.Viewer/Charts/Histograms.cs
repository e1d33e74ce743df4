using AgentEpi.Viewer.Graphics;
using AgentEpi.Viewer.Layouts;
using AgentEpi.Viewer.Playback;

namespace AgentEpi.Viewer.Charts;

/// <summary>The final sizes of the runs so far, and the offspring of the first cases.</summary>
internal sealed class Histograms(Painter painter, TrackSnapshot snapshot, IReadOnlyList<TrackSnapshot> all)
{
    private const int SizeBins = 25;

    private readonly Theme theme = painter.Theme;

    /// <summary>How many runs there have been, and how many of them died out where any might.</summary>
    public static string Tally(TrackSnapshot snapshot)
    {
        string runs = ScreenText.Plural(snapshot.Tallied.Count, "run", "runs");
        return
            snapshot.Solution is { } solution
            && snapshot.Tallied.Count(solution.HasDiedOut) is int died
            && (died > 0 || (solution.CanDieOut && !snapshot.IsPredicting))
            ? $"{ScreenText.Count(died)} of {runs} died out"
            : runs;
    }

    public void DrawFinalSizes(Box box)
    {
        int people = all.Max(other => other.Scenario.People.Size);
        double? OfTwin(TrackSnapshot other) => other.IsPredicting ? null : other.Solution?.Twin.FinalSize;
        double largest = all.Max(other =>
            other.Tallied.Select(run => (double)run.FinalSize).Append(OfTwin(other) ?? 0).Max()
        );

        // The whole population is the steadiest top, unless every run would then fall in the first few bars.
        var sizes =
            largest is > 0 && largest < people / 10.0
                ? ChartAxis.Holding(Math.Max(SizeBins, largest), grows: true)
                : new(people);
        double width = sizes.Top / SizeBins;
        int BinOf(RunOutline run) => Math.Min(SizeBins - 1, (int)(run.FinalSize / width));
        int[] CountsOf(TrackSnapshot other) => Counted(other.Tallied.Select(BinOf), SizeBins);
        int[] counts = CountsOf(snapshot);
        string tally = Tally(snapshot);
        using var chart = Chart.Titled(
            painter,
            box,
            [$"Final sizes: {tally}", snapshot.Tallied.Count > 0 ? tally : "Final sizes"],
            sizes,
            ChartAxis.Holding(Math.Max(7, all.Max(other => CountsOf(other).Max())), grows: true)
        );
        for (int bin = 0; bin < SizeBins; bin++)
        {
            chart.Bar(bin * width, (bin + 1) * width, 0, counts[bin], theme[CellLook.Infectious].Faded(0.75));
        }

        if (snapshot.IsOver && BinOf(snapshot.Outbreak.Outline) is int own)
        {
            chart.Bar(own * width, (own + 1) * width, counts[own] - 1, counts[own], theme.Text);
        }

        if (OfTwin(snapshot) is double twin)
        {
            var foot = chart.At(twin, 0);
            Painter.Dashes([foot, foot with { Y = chart.Plot.Top }], theme.Muted, 1.4f);
        }

        if (chart.Pointed is var (size, _) && Math.Min(SizeBins - 1, (int)(size / width)) is int pointed)
        {
            string range = $"{ScreenText.Count(pointed * width)} to {ScreenText.Count((pointed + 1) * width)} infected";
            painter.Tip.Lines = [new(range, ScreenText.Plural(counts[pointed], "run", "runs"))];
        }
    }

    /// <summary>The last bar holds all who infected that many or more.</summary>
    public void DrawOffspring(Box box)
    {
        int[] offspring = snapshot.Outbreak.FirstOffspring.By(snapshot.Outbreak.Tick);
        int threshold = Superspreaders.ThresholdFor(snapshot.Outbreak.R0),
            last = Math.Min(60, box.Width > 500 ? 3 * threshold : 2 * threshold),
            cases = Math.Max(1, offspring.Length);
        int[] counts = Counted(offspring.Select(count => Math.Min(count, last)), last + 1);

        // The cases that finish last infect the most, so an earlier mean would be too low.
        string mean =
            offspring.Length > 0 && offspring.Length == snapshot.Outbreak.FirstOffspring.Count
                ? $": mean {ScreenText.Number(offspring.Average(), "0.0")}"
                : "";
        using var chart = Chart.Titled(
            painter,
            box,
            [
                $"People infected by each of {ScreenText.Plural(offspring.Length, "early case", "early cases")}{mean}",
                $"Offspring of early cases{mean}",
                $"Offspring{mean}",
            ],
            new(last + 0.5),
            new ChartAxis(counts.Max() > cases / 2.0 ? 1 : 0.5).InPercent()
        );
        for (int count = 0; count <= last; count++)
        {
            var colour = count >= threshold ? theme[CellLook.Superspreader] : theme[CellLook.Infectious].Faded(0.75);
            chart.Bar(count - 0.5, count + 0.5, 0, counts[count] / (double)cases, colour);
        }

        if (chart.Pointed is var (place, _) && Math.Min(last, (int)Math.Round(place)) is int pointed)
        {
            string share =
                ScreenText.Plural(counts[pointed], "case", "cases")
                + ", "
                + ScreenText.Percent(counts[pointed] / (double)cases);
            painter.Tip.Lines =
            [
                new($"Infected {ScreenText.Count(pointed)}{(pointed == last ? " or more" : "")}", share),
            ];
        }
    }

    private static int[] Counted(IEnumerable<int> bins, int count)
    {
        int[] counts = new int[count];
        foreach (int bin in bins)
        {
            counts[bin]++;
        }

        return counts;
    }
}
