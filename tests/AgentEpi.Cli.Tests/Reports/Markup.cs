using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace AgentEpi.Cli.Tests.Reports;

/// <summary>Reads figures and pages back with a strict parser, which also proves them well formed.</summary>
internal static partial class Markup
{
    public static XElement Parse(string svgOrHtml) => XElement.Parse(OnlyInHtml().Replace(svgOrHtml, ""));

    public static IEnumerable<XElement> All(this XElement root, string name) =>
        root.Descendants().Where(element => element.Name.LocalName == name);

    /// <summary>The captions of every figure, as shown.</summary>
    public static List<string> Captions(this XElement root) =>
        [.. root.All("text").Select(text => string.Concat(text.Nodes().OfType<XText>().Select(node => node.Value)))];

    /// <summary>The cells of the first table row with this name.</summary>
    public static string[] Row(this XElement page, string name) =>
        page.All("tr")
            .Select(row => row.Elements().Select(cell => cell.Value).ToArray())
            .First(cells => cells[0] == name);

    public static string[] Sections(this XElement page) => [.. page.All("h2").Select(heading => heading.Value)];

    [GeneratedRegex("<!DOCTYPE html>|<meta [^>]*>")]
    private static partial Regex OnlyInHtml();
}
