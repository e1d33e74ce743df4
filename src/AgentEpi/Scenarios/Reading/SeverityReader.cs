using AgentEpi.Scenarios.Courses;

namespace AgentEpi.Scenarios.Reading;

/// <summary>Reads the beds and the fixed shares of [severity].</summary>
internal static class SeverityReader
{
    public static Severity Read(Section section, Course course)
    {
        bool HasStage(string name) => course.IsWrittenOut && course.Columns.Contains(SeriesColumns.Named(name));

        double? Share(string kind)
        {
            section.AllowOneOf(kind, $"{kind}_share");
            if (section.Has($"{kind}_share") && HasStage(kind))
            {
                section.Problem($"{kind}_share", $"and the stage \"{kind}\" both give its patients. Keep one of them.");
            }

            return section.Number($"{kind}_share", NumberBounds.Share);
        }

        double? Beds(string kind)
        {
            if (section.Has($"{kind}_beds") && !section.Has(kind) && !section.Has($"{kind}_share") && !HasStage(kind))
            {
                string patients = course.IsWrittenOut ? $"a stage named \"{kind}\"" : $"severity.{kind}";
                section.Problem($"{kind}_beds", $"has no patients to count. Give {patients} or severity.{kind}_share.");
            }

            return section.Number($"{kind}_beds", NumberBounds.People);
        }

        return new()
        {
            HospitalShare = Share("hospital"),
            IcuShare = Share("icu"),
            FatalShare = section.Number("fatal_share", NumberBounds.Share),
            HospitalBeds = Beds("hospital"),
            IcuBeds = Beds("icu"),
        };
    }
}
