"""The Compare page: several searches on one pair."""
