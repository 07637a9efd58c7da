<feed><entry><title type="text">t</title><link rel="alternate" href="h"/><updated>2026-01-05T08:00:00Z</updated><author><name>n</name></author></entry></feed>
