using System.Text;
using System.Text.RegularExpressions;

namespace AgentEpi.Engine.Devices.Gpu;

/// <summary>
/// Mends two faults in how ILGPU 1.5.3 writes, for OpenCL, the variables that take their value from whichever way led
/// to a block. It sets those of both ways before a branch, so a loop's variable is overwritten on the way out. And once
/// it has saved such a variable in a temporary, it reads that temporary in every later block, where it is stale.
/// </summary>
internal static partial class OpenCLBranches
{
    public static string Mend(string source)
    {
        if (source.Contains("switch (", StringComparison.Ordinal))
        {
            throw new NotSupportedException("A kernel has a switch, whose variables cannot be mended for OpenCL.");
        }

        var blocks = Block().Matches(source).Select(match => new SourceBlock(match)).ToList();
        var setIn = blocks
            .SelectMany(block => block.Moves, (block, move) => (move.To, Block: block))
            .ToLookup(move => move.To, move => move.Block);

        // A temporary is only ever set from one variable, just before that is overwritten.
        var saved = blocks
            .SelectMany(block =>
                block.Moves.Select(
                    (move, place) => (move.To, move.From, Next: block.Moves.ElementAtOrDefault(place + 1).To)
                )
            )
            .GroupBy(move => move.To)
            .Where(moves => moves.All(move => move.From == moves.First().From && move.From == move.Next))
            .ToDictionary(moves => moves.Key, moves => moves.First().From);

        int next = 0;
        return Block()
            .Replace(source, match =>
            {
                var block = blocks[next++];
                string MovesTo(string way)
                {
                    var (text, fresh) = (new StringBuilder(), new HashSet<string>());
                    foreach (var (to, from) in block.Moves)
                    {
                        bool IsOf(string label) => setIn[to].All(setter => setter.Ways.Contains(label));
                        if (saved.ContainsKey(to) || IsOf(way) || !block.Ways.Any(IsOf) || setIn[to].Count() == 1)
                        {
                            text.Append('\t')
                                .Append(to)
                                .Append(" = ")
                                .Append(fresh.Contains(from) ? from : saved.GetValueOrDefault(from, from))
                                .Append(";\n");
                            fresh.Add(to);
                        }
                    }

                    return $"{text}\tgoto {way};\n";
                }

                return block.Ways is [var taken, var otherwise]
                    ? $"\t{match.Groups["test"].Value} {{\n{MovesTo(taken)}\t}}\n{MovesTo(otherwise)}"
                    : MovesTo(block.Ways[0]);
            });
    }

    /// <summary>The end of a block: its plain copies, and then one jump or a choice of two.</summary>
    [GeneratedRegex(
        @"^(?>\t((?<to>var\d+) = +(?<from>[-\w]+))?;\r?\n)*"
            + @"(\t(?<test>if \(\w+\))\s*goto (?<way>\w+);\r?\n)?\t *goto (?<way>\w+);\r?\n",
        RegexOptions.Multiline | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Block();

    private sealed class SourceBlock(Match match)
    {
        public (string To, string From)[] Moves { get; } = [.. Values(match, "to").Zip(Values(match, "from"))];

        public string[] Ways { get; } = [.. Values(match, "way")];

        private static IEnumerable<string> Values(Match match, string group) =>
            match.Groups[group].Captures.Select(capture => capture.Value);
    }
}
