// What a cold start is measured against.
return 0;
