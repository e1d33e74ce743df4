namespace AgentEpi.Scenarios;

/// <summary>An upper bound, over time, on the factor by which interventions raise anyone's contacts.</summary>
internal static class ContactCeiling
{
    public static double Highest(int days, IEnumerable<Intervention> interventions) =>
        Over(days, interventions, layer: null).Select(stretch => stretch.Factor).DefaultIfEmpty(1).Max();

    /// <summary>The stretches of days in which the bound is above 1, for one layer or for any.</summary>
    public static IEnumerable<(double From, double To, double Factor)> Over(
        int days,
        IEnumerable<Intervention> interventions,
        int? layer
    )
    {
        var raising = new List<FactorCurve>();
        foreach (var intervention in interventions)
        {
            var (curve, scope) = intervention switch
            {
                ContactChange change => (change.Factor, change.Scope),
                Trigger trigger => (
                    new FactorCurve([new(trigger.Day, trigger.Factor, 0)], trigger.Until),
                    trigger.Scope
                ),
                PolicyFactor policy => (new FactorCurve([new(0, policy.Highest, 0)], policy.Until), policy.Scope),
                _ => (null, null),
            };
            if (
                curve is not null
                && (layer is null || scope!.HasLayer(layer.Value))
                && curve.Pieces.Any(piece => piece.Factor > 1 || piece.SlopePerDay > 0)
            )
            {
                raising.Add(curve);
            }
        }

        if (raising.Count == 0)
        {
            return [];
        }

        // The end is pushed a day on, so that a contact at the very last instant is covered too.
        double[] edges =
        [
            .. raising
                .SelectMany(curve => curve.Pieces)
                .Select(piece => piece.Day)
                .Where(day => day <= days)
                .Append(days + 1)
                .Distinct()
                .Order(),
        ];
        return edges
            .Zip(edges.Skip(1), (from, to) =>
                (
                    From: from,
                    To: to,
                    Factor: raising.Aggregate(1.0, (product, curve) =>
                        product * Math.Max(1, curve.HighestBetween(from, to))
                    )
                )
            )
            .Where(stretch => stretch.Factor > 1);
    }
}
