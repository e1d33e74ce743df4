using AgentEpi.Tables;

namespace AgentEpi.Scenarios.DataFiles;

/// <summary>People's own activity levels as the classes that the engine holds, from the least active up.</summary>
internal sealed record ActivityLevels(IReadOnlyList<ActivityClass> Classes, int[] ClassOf)
{
    /// <summary>
    /// A class for each level where there are few enough. Otherwise each class is a slice of the people, with their
    /// mean level, and the slices narrow towards the top, as for <c>activity_cv</c>.
    /// </summary>
    public static ActivityLevels Of(double[] levels, Table table)
    {
        // Numbers that are not negative sort as their bits do.
        ulong[] keys = Array.ConvertAll(levels, level => BitConverter.DoubleToUInt64Bits(Math.Abs(level)));
        int[] order = [.. Enumerable.Range(0, levels.Length)],
            classOf = new int[levels.Length];
        LabelOrder.Sort(keys, order);
        bool StartsLevel(int place) => place == 0 || place == keys.Length || keys[place] != keys[place - 1];
        bool areFew = Enumerable.Range(0, keys.Length).Count(StartsLevel) <= Limits.ActivityClasses;
        if (keys[^1] == 0)
        {
            throw table.Refusal("nobody has an activity above 0.");
        }

        var classes = new List<ActivityClass>();
        for (int start = 0, end = 0; start < order.Length; start = end)
        {
            double left = 1 - ((classes.Count + 1.0) / Limits.ActivityClasses),
                shortestEnd = areFew ? 0 : order.Length * (1 - (left * left * left)),
                sum = 0;
            do
            {
                classOf[order[end]] = classes.Count;
                sum += levels[order[end++]];
            } while (end < shortestEnd || !StartsLevel(end));

            classes.Add(new((end - start) / (double)order.Length, areFew ? levels[order[start]] : sum / (end - start)));
        }

        if (!areFew)
        {
            table.Warn($"the activity levels are held as {classes.Count} classes, each with the mean of its people.");
        }

        return new(classes, classOf);
    }
}
