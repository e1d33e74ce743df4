using System.Diagnostics;
using System.Globalization;
using System.IO.Compression;
using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace AgentEpi.Cli.Tests.Estimates;

public sealed class EstimateCommandTests : IDisposable
{
    private static readonly string Chile = Example("chile-2020.csv");
    private static readonly string Lockdown = Example("lockdown.csv");

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Series_prints_the_values_and_reports_apart_from_them()
    {
        scratch.Write("cases.csv", "UF;Data;Casos\nSP;15/03/2020;1.142\nRJ;15/03/2020;7\nSP;13/03/2020;922\n");
        var result = scratch.Run("series", "cases.csv", "--where", "uf=sp", "--cumulative");
        Assert.Equal((0, "date,value\n2020-03-13,922\n2020-03-15,1142\n"), (result.ExitCode, result.Output));
        Assert.Contains("1 missing day (2020-03-14)", result.Errors);
    }

    [Fact]
    public void Standard_input_may_be_gzip()
    {
        var start = Tool.StartInfo(scratch.Folder, "series", "-", "--cumulative", "--as", "daily");
        start.RedirectStandardInput = true;
        using var process = Process.Start(start)!;
        using (var packer = new GZipStream(process.StandardInput.BaseStream, CompressionLevel.Optimal))
        {
            packer.Write("day,cases\n1,5\n2,8\n"u8);
        }

        Assert.Equal("day,value\n1,5\n2,3\n", process.StandardOutput.ReadToEnd());
    }

    [Fact]
    public void Growth_gives_Chiles_daily_factor_with_R0_and_a_projection()
    {
        var json = Json("growth", Chile, "--last", "7", "--infectious", "14", "--project", "32");
        Assert.Equal(1.194, (double)json["daily_factor"]!, precision: 3);
        Assert.Equal(Math.Log10(2) / 0.0769188, (double)json["doubling_days"]!, precision: 4);
        Assert.Equal(1 + (14 * 0.0769188 * Math.Log(10)), (double)json["r0"]!, precision: 4);
        Assert.Equal("2020-04-30", (string?)json["projection"]!["date"]);
    }

    [Fact]
    public void Rt_from_contacts_follows_the_isolation_that_made_the_example()
    {
        var json = Json(
            "rt",
            Lockdown,
            "--column",
            "new_cases",
            "--method",
            "contacts",
            "--infectious",
            "7",
            "--from",
            "2020-03-15",
            "--break",
            "2020-04-04",
            "--break",
            "2020-04-30",
            "--covariate-column",
            "isolation"
        );
        Assert.InRange((double)json["covariate"]!["pearson"]!, -1, -0.95);
        var last = json["trends"]![2]!;
        Assert.Equal("2020-04-30", (string?)last["from"]);
        Assert.Equal(3.9 - (5.6 * (double)last["covariate_mean"]!), (double)last["mean"]!, tolerance: 0.04);
        Assert.InRange(
            -5.6 * (double)last["covariate_slope"]!,
            (double)last["slope_low"]!,
            (double)last["slope_high"]!
        );
    }

    [Theory]
    [InlineData("series lockdown.csv --column new_cases", "date,value", "2020-03-01 to 2020-05-29")]
    [InlineData("growth chile-2020.csv --last 7 --project 5", "date,observed,fitted,low,high", "Daily factor 1.194")]
    [InlineData("offspring offspring.csv", "offspring,cases,fitted", "Offspring of 400 cases")]
    [InlineData(
        "rt lockdown.csv --column 3 --method deaths --trend --covariate-column 4 --lag 10",
        "date,rt,low,high,trend",
        "isolation 10 days earlier"
    )]
    public void Each_estimate_has_a_table_and_a_figure(string arguments, string header, string caption)
    {
        string[] words = arguments.Split(' ');
        string[] command = [words[0], Example(words[1]), .. words[2..], "--out", "out"];
        string printed = scratch.Succeed([.. command, "--json"]);
        Assert.Equal(printed, scratch.Read($"out/{words[0]}.json"));
        Assert.StartsWith(header + "\n", scratch.Read($"out/{words[0]}.csv"));
        Assert.Contains(caption, XDocument.Parse(scratch.Read($"out/{words[0]}.svg")).Root!.Value);
        Assert.Equal("PNG"u8, File.ReadAllBytes(scratch.PathOf($"out/{words[0]}.png")).AsSpan(1, 3));
        Assert.Contains("--force", scratch.Run(command).Errors);
    }

    [Theory]
    [InlineData("rt --column new_cases", "--si-mean 4.7")]
    [InlineData("rt --column new_cases --si-mean 1 --si-sd 2", "--si-mean: give a number from 1.001")]
    [InlineData("rt --column new_deaths --method deaths --window 6", "odd")]
    [InlineData("rt --column new_deaths --method deaths --to 2020-03-05", "give no estimate")]
    [InlineData("growth --column new_cases --project NaN", "--project: give a whole number")]
    [InlineData("series --column new_cases --daily --cumulative", "not both")]
    [InlineData("series --where isolation", "COLUMN=VALUE")]
    [InlineData("series --column new_case", "Did you mean \"new_cases\"?")]
    public void Bad_input_ends_with_exit_code_2_and_its_cause(string arguments, string cause)
    {
        var result = scratch.Run([.. arguments.Split(' '), Lockdown]);
        Assert.Equal((2, ""), (result.ExitCode, result.Output));
        Assert.Contains(cause, result.Errors);
    }

    [SkippableFact]
    public void Germanys_Rt_agrees_with_EpiEstim()
    {
        var rt = Rt("jhu_confirmed.csv", "Germany", "--method", "cori", "--si-mean", "4.7", "--si-sd", "2.9");
        Assert.Equal([2.8401, 2.7599, 2.9214], rt["2020-03-15"].Select(value => Math.Round(value, 4)));
        Assert.Equal(1.2608, rt["2020-04-01"][0], precision: 4);
        Assert.Equal(0.7749, rt["2020-04-20"][0], precision: 4);
    }

    [SkippableTheory]
    [InlineData("Italy", 1.135, 0.773)]
    [InlineData("US", 2.488, 0.950)]
    [InlineData("Portugal", 2.419, 1.201)]
    public void Rt_from_deaths_has_its_recomputed_values(string country, double inMarch, double inApril)
    {
        var rt = Rt("jhu_deaths.csv", country, "--method", "deaths");
        Assert.Equal(inMarch, rt["2020-03-25"][0], precision: 3);
        Assert.Equal(inApril, rt["2020-04-20"][0], precision: 3);
    }

    [SkippableFact]
    public void Contact_tracing_in_India_gives_its_mean_and_k()
    {
        var json = Json("offspring", Needs.PublicData("offspring_india_laxminarayan.txt"));
        Assert.Equal(87_616, (long)json["cases"]!);
        Assert.Equal(0.4767, (double)json["mean"]!, precision: 4);
        Assert.Equal(0.515, (double)json["k"]!, precision: 3);
    }

    [Fact]
    public void An_unbounded_k_is_null_in_JSON()
    {
        var json = Json("offspring", scratch.Write("even.txt", "1\n2\n1\n2\n"));
        Assert.Equal((1.5, null), ((double)json["mean"]!, json["k"]));
    }

    private static string Example(string name) => Path.Combine(Needs.RepositoryRoot, "examples", name);

    private JsonNode Json(params string[] arguments) => JsonNode.Parse(scratch.Succeed([.. arguments, "--json"]))!;

    private Dictionary<string, double[]> Rt(string file, string country, params string[] method)
    {
        string[] lines = scratch
            .Succeed(["rt", Needs.PublicData(file), "--where", $"Country/Region={country}", .. method])
            .TrimEnd()
            .Split('\n');
        Assert.Equal("date,rt,low,high", lines[0]);
        return lines
            .Skip(1)
            .Select(line => line.Split(','))
            .ToDictionary(
                cells => cells[0],
                cells => cells[1..].Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray()
            );
    }
}
