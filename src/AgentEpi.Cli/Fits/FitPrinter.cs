using AgentEpi.Cli.Terminal;
using AgentEpi.Fitting;
using AgentEpi.Reports.Fits;

namespace AgentEpi.Cli.Fits;

/// <summary>What <c>fit</c> says on the terminal.</summary>
internal static class FitPrinter
{
    public static IEnumerable<string> Lines(string title, Fit[] fits) =>
        [title, FitDigest.How(fits[0]), .. FitDigest.Tables(fits).SelectMany(Lines)];

    /// <summary>A warning that holds for many regions is given once, with their names.</summary>
    public static void Warn(Fit[] fits)
    {
        foreach (
            var same in fits.SelectMany(fit => fit.Warnings.Select(text => (fit.Region, Text: text)))
                .GroupBy(warning => warning.Text)
        )
        {
            Messages.Warn(
                fits[0].Region is null
                    ? same.Key
                    : $"{string.Join(", ", same.Select(warning => warning.Region))}: {same.Key}"
            );
        }
    }

    private static IEnumerable<string> Lines(DigestTable digest)
    {
        var table = new TextTable(digest.Header);
        Array.ForEach(digest.Rows, table.Add);

        // Plain dashes, which any terminal shows and any script reads.
        return ["", digest.Title, .. table.Lines().Select(line => $"  {line}".Replace('−', '-').Replace('–', '-'))];
    }
}
