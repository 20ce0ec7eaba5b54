//! Tokens, AuthZEN and XACML.
