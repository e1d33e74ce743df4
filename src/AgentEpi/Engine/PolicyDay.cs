using AgentEpi.Engine.Compilation;
using AgentEpi.Scenarios;

namespace AgentEpi.Engine;

/// <summary>
/// One replicate at the end of one day, as a caller's policy sees it, with the factors on its contacts from then on.
/// </summary>
public sealed class PolicyDay
{
    private readonly CompiledScenario compiled;
    private readonly Curves curves;
    private readonly long[] sums;
    private readonly double[] factors;

    internal PolicyDay(CompiledScenario compiled, int replicate)
    {
        (this.compiled, Replicate) = (compiled, replicate);
        curves = new(compiled.Columns, compiled.Scenario.Days);
        sums = Array.ConvertAll(compiled.Columns, series => series == Series.Susceptible ? compiled.Model.Agents : 0L);
        factors = [.. compiled.Scenario.Layers.Select(_ => 1.0)];
    }

    /// <summary>The replicate's index, from 0.</summary>
    public int Replicate { get; }

    /// <summary>The day that has just ended, from 0.</summary>
    public int Day { get; private set; }

    /// <summary>
    /// Whatever the policy wants to remember of this replicate from one day to the next. Null at first.
    /// </summary>
    public object? State { get; set; }

    /// <summary>Today's value of a series.</summary>
    /// <exception cref="ArgumentException">The scenario does not have the series.</exception>
    public double this[Series series] => curves[series][Day];

    /// <summary>Today's value of a column of the tables, such as a stage's.</summary>
    /// <exception cref="ArgumentException">The scenario does not have the column.</exception>
    public double this[string column] => curves[column][Day];

    /// <summary>A series from day 0 to today.</summary>
    /// <exception cref="ArgumentException">The scenario does not have the series.</exception>
    public ReadOnlySpan<double> SoFar(Series series) => curves[series][..(Day + 1)];

    /// <summary>A column from day 0 to today.</summary>
    /// <exception cref="ArgumentException">The scenario does not have the column.</exception>
    public ReadOnlySpan<double> SoFar(string column) => curves[column][..(Day + 1)];

    /// <summary>Multiplies the contacts in every layer by a factor, until that is set again.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The factor is negative, or above the options' highest.</exception>
    public void SetContacts(double factor) => Array.Fill(factors, Checked(factor));

    /// <summary>Multiplies the contacts in one layer by a factor, until that is set again.</summary>
    /// <exception cref="ArgumentException">There is no such layer, or the factor is out of range.</exception>
    public void SetContacts(string layer, double factor)
    {
        string[] names = [.. compiled.Scenario.Layers.Select(known => known.Name)];
        factors[
            Array.IndexOf(names, layer) is >= 0 and int index
                ? index
                : throw new ArgumentException(
                    $"There is no layer \"{layer}\". {SpellingSuggestions.Hint(layer, names)}",
                    nameof(layer)
                )
        ] = Checked(factor);
    }

    /// <summary>Takes the day's rows of tallies, asks the policy, and returns the factor for each layer.</summary>
    internal double[] Decide(int day, ReadOnlySpan<int> rows)
    {
        Day = day;
        for (int column = 0; column < sums.Length; column++)
        {
            var formula = compiled.Formulas[column];
            sums[column] = formula.IsDaily ? 0 : sums[column];
            for (
                int row = 0;
                row < rows.Length && (day > 0 || formula.CountsDayZero);
                row += compiled.Model.TalliesPerRow
            )
            {
                foreach (var (tally, sign) in formula.Terms)
                {
                    sums[column] += sign * rows[row + tally];
                }
            }

            curves.Set(column, day, Math.Round(sums[column] * (formula.Share ?? 1)));
        }

        compiled.Policy!.Decide(this);
        return factors;
    }

    private double Checked(double factor) =>
        factor >= 0 && factor <= compiled.Policy!.HighestFactor
            ? factor
            : throw new ArgumentOutOfRangeException(
                nameof(factor),
                factor,
                FormattableString.Invariant(
                    $"It must be from 0 to HighestPolicyFactor, {compiled.Policy!.HighestFactor}."
                )
            );
}

/// <summary>A caller's function that sets contacts day by day, and the most by which it may raise them.</summary>
internal sealed record ContactPolicy(Action<PolicyDay> Decide, double HighestFactor = 1);
