using System.Globalization;
using System.Text;
using System.Text.Json;
using AgentEpi.Observations;
using AgentEpi.Scenarios.DataFiles;
using AgentEpi.Tables;
using AgentEpi.Tests.Observations;
using CsCheck;

namespace AgentEpi.Tests.Tables;

public sealed class FuzzTests : IDisposable
{
    private static readonly int Rounds = int.Parse(
        Environment.GetEnvironmentVariable("AGENTEPI_FUZZ_ROUNDS") ?? "1500",
        CultureInfo.InvariantCulture
    );

    private static readonly string[] Pieces =
    [
        "",
        ",",
        ";",
        "\t",
        " ",
        "|",
        "\n",
        "\r",
        "\n\n",
        "\"",
        "#",
        "-",
        ".",
        ":",
        "%",
        "(",
        "0",
        "1",
        "7",
        "1.546",
        "1,5",
        "1e308",
        "-3",
        "NA",
        "Total",
        "day",
        "date",
        "month",
        "2020-03-13",
        "31/12/99",
        "9999-12-31",
        "é",
        "\uFEFF",
        "sep=,\n",
        "0-4",
        "from",
        "frequency",
    ];

    private static readonly string[] Samples =
    [
        .. LayoutTests.SameSeries,
        "age,0-4,5+\n0-4,1.5,2\n5+,3,4\n",
        "1 2\n3 4\n",
        "age,n\n0,10\n5+,20\n",
        "0\n1\n0\n",
        "name,pop,lat,lon\nA,5,1,2\nB,6,3,4\n",
        "20 7 3 MED NUR\n40 3 9 NUR PAT\n",
        "day,state,n\n1,A,2\n1,Total,2\n3,A,\n",
        "",
    ];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Damaged_text_is_read_or_refused_but_never_crashes()
    {
        var edits = Gen.Select(Gen.Int[0, 999], Gen.Int[0, 6], Any(Pieces)).Array[1, 8];
        var texts = Gen.Select(Any(Samples), edits, (sample, changes) => changes.Aggregate(sample, (text, change) =>
            {
                int at = change.Item1 % (text.Length + 1);
                return text[..at] + change.Item3 + text[Math.Min(text.Length, at + change.Item2)..];
            }));
        AssertNoCrashes(Seeded(texts, Rounds).Select(Encoding.UTF8.GetBytes));
    }

    [Fact]
    public void Damaged_bytes_are_read_or_refused_but_never_crash()
    {
        byte[][] files =
        [
            Xlsx.Of(
                (
                    "Cases",
                    [
                        ["day", "cases"],
                        [1, 5],
                        [2, 8],
                    ]
                )
            ),
            Encoding.Unicode.GetBytes(Samples[0]),
            [0x1F, 0x8B, 8, .. new byte[20]],
        ];
        var damaged = Gen.Select(Any(files), Gen.Select(Gen.Int[0, 9999], Gen.Byte).Array[1, 3], (file, changes) =>
        {
            byte[] bytes = [.. file];
            Array.ForEach(changes, change => bytes[change.Item1 % bytes.Length] = change.Item2);
            return bytes;
        });
        AssertNoCrashes(Seeded(damaged, Rounds / 10));
    }

    [Fact]
    public void A_series_survives_any_mix_of_spellings()
    {
        var values = Gen.Int[0, 3_000_000].Array[20, 40];
        var styles = Gen.Select(
            Any(",", ";", "\t", " | "),
            Any("yyyy-MM-dd", "dd/MM/yyyy", "M/d/yy", "d.M.yy", "MMM d, yyyy", "yyyyMMdd", "yyyy-MM-dd 18:30"),
            Any(("", "."), (",", "."), (".", ","), (" ", ","), ("", ",")),
            Any("", "Cases, by day\n\n", "Bulletin 7\nUpdated: 2020-05-01\n"),
            Any("", "\nSource: the ministry, 2020\n"),
            Gen.Bool
        );
        foreach (
            var (tenths, (separator, format, (group, mark), title, notes, isWide)) in Seeded(
                Gen.Select(values, styles),
                Rounds / 3
            )
        )
        {
            var first = new DateTime(2020, 2, 20);
            var numbers = new NumberFormatInfo { NumberGroupSeparator = group, NumberDecimalSeparator = mark };
            string Quoted(string cell) => cell.Contains(separator, StringComparison.Ordinal) ? $"\"{cell}\"" : cell;
            string[] dates =
            [
                "date",
                .. tenths.Select((_, day) => Quoted(first.AddDays(day).ToString(format, CultureInfo.InvariantCulture))),
            ];
            string[] cells = ["cases", .. tenths.Select(value => Quoted((value / 10.0).ToString("N1", numbers)))];
            string[][] rows = isWide ? [dates, cells] : [.. dates.Zip(cells, (date, cell) => new[] { date, cell })];
            string text = title + string.Concat(rows.Select(row => string.Join(separator, row) + "\n")) + notes;

            CaseSeries? series = null;
            var failure = Record.Exception(() => series = new Reading(text).Cases.Series(null));
            Assert.True(
                series?.Label(series.Days[0]) == "2020-02-20"
                    && series.Values.SequenceEqual(tenths.Select(value => value / 10.0)),
                $"{failure?.Message}\n{text}"
            );
        }
    }

    private static Gen<T> Any<T>(params T[] choices) => Gen.Int[0, choices.Length - 1].Select(i => choices[i]);

    // CsCheck's own seed fixes only the first case of a run.
    private static IEnumerable<T> Seeded<T>(Gen<T> generator, int count)
    {
        var random = new PCG(1, 2020);
        return Enumerable.Range(0, count).Select(_ => generator.Generate(random, null, out var _));
    }

    private void AssertNoCrashes(IEnumerable<byte[]> files)
    {
        var outcomes = files.SelectMany(bytes => Failures(bytes).Select(failure => (bytes, failure))).ToList();
        foreach (var (bytes, failure) in outcomes)
        {
            if (failure is not (null or BadInputException))
            {
                Assert.Fail($"{JsonSerializer.Serialize(Encoding.UTF8.GetString(bytes))}\n{failure}");
            }
        }

        // Damage so heavy that nothing is read would leave the later stages untried.
        Assert.InRange(outcomes.Count(outcome => outcome.failure is null) / (double)outcomes.Count, 0.01, 0.9);
    }

    private Exception?[] Failures(byte[] bytes)
    {
        string path = scratch.PathOf("fuzz");
        File.WriteAllBytes(path, bytes);
        Func<object>[] readers =
        [
            () => CaseTable.Of(Table.Read(path), new(), _ => { }).Series(null),
            () =>
                CaseTable
                    .Of(
                        Table.Read(path),
                        new()
                        {
                            Sum = true,
                            IsCumulative = true,
                            To = "2020-12-31",
                        },
                        _ => { }
                    )
                    .NewCounts("cases"),
            () => MatrixFile.Read(new(path)),
            () => AgeCountsFile.Read(new(path)),
            () => RegionsFile.Read(new(path)),
            () => EdgeListFile.Read(new(path)),
            () => DailyValuesFile.Read(new(path), null, new(2020, 3, 1)),
            () => OffspringFile.Read(Table.Read(path), new()),
        ];
        return [.. readers.Select(Record.Exception)];
    }
}
