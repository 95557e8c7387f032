"""The Explore page: one search in the player, with its options."""
