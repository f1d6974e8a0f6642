"""The LM vs ALM page: where the two tests differ."""
