//! How the numerical method shapes the answer.
