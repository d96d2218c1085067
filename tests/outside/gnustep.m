// `decode FILE` prints what NSKeyedUnarchiver makes of a notebook, `text FILE` does so for an attributed string,
// and `encode FILE` archives a notebook.
#import <Foundation/Foundation.h>

@interface Cover : NSObject <NSCoding> {
@public
  NSString *color;
}
@end

@implementation Cover
- (id)initWithCoder:(NSCoder *)coder {
  color = [[coder decodeObjectForKey:@"color"] retain];
  return self;
}
- (void)encodeWithCoder:(NSCoder *)coder {
  [coder encodeObject:color forKey:@"color"];
}
@end

@interface Notebook : NSObject <NSCoding>
@end

@implementation Notebook
- (id)initWithCoder:(NSCoder *)coder {
  Cover *front = [coder decodeObjectForKey:@"front"];
  NSString *line = [NSString stringWithFormat:@"%@|%d|%@|%@|%.2f|%@|%d",
    [coder decodeObjectForKey:@"title"],
    [coder decodeIntForKey:@"pages"],
    [[coder decodeObjectForKey:@"tags"] componentsJoinedByString:@","],
    [[[[coder decodeObjectForKey:@"shelf"] allValues] sortedArrayUsingSelector:@selector(compare:)] componentsJoinedByString:@","],
    [[coder decodeObjectForKey:@"begun"] timeIntervalSinceReferenceDate],
    front->color,
    front == [coder decodeObjectForKey:@"back"]];
  puts([line UTF8String]);
  return self;
}
- (void)encodeWithCoder:(NSCoder *)coder {
  Cover *cover = [Cover new];
  cover->color = [NSMutableString stringWithUTF8String:"grün"];
  [coder encodeInt:-96 forKey:@"pages"];
  [coder encodeDouble:1.5 forKey:@"weight"];
  [coder encodeBool:YES forKey:@"ruled"];
  [coder encodeObject:[NSMutableArray arrayWithObjects:@"ferns", [NSNumber numberWithInt:7], nil] forKey:@"tags"];
  [coder encodeObject:[NSDictionary dictionaryWithObject:@"study" forKey:@"room"] forKey:@"shelf"];
  [coder encodeObject:[NSSet setWithObject:@"only"] forKey:@"marks"];
  [coder encodeObject:[NSDate dateWithTimeIntervalSinceReferenceDate:60] forKey:@"begun"];
  [coder encodeObject:[NSData dataWithBytes:"\0\xff" length:2] forKey:@"seal"];
  [coder encodeObject:cover forKey:@"back"];
  [coder encodeObject:self forKey:@"self"];
}
@end

// Stands in for the classes of AppKit, which GNUstep's Foundation lacks.
@interface Look : NSObject <NSCoding> {
@public
  NSString *name;
}
@end

@implementation Look
- (id)initWithCoder:(NSCoder *)coder {
  name = [[coder decodeObjectForKey:@"NSName"] retain];
  return self;
}
- (void)encodeWithCoder:(NSCoder *)coder {
}
@end

static void printRuns(NSString *path) {
  [NSKeyedUnarchiver setClass:[Look class] forClassName:@"NSFont"];
  [NSKeyedUnarchiver setClass:[Look class] forClassName:@"NSParagraphStyle"];
  NSAttributedString *text = [NSKeyedUnarchiver unarchiveObjectWithFile:path];
  for (NSRange run = {0, 0}; NSMaxRange(run) < [text length];) {
    Look *font = [[text attributesAtIndex:NSMaxRange(run) effectiveRange:&run] objectForKey:@"NSFont"];
    printf("[%s:%s]", font ? [font->name UTF8String] : "", [[[text string] substringWithRange:run] UTF8String]);
  }
}

int main(int count, char **arguments) {
  [NSAutoreleasePool new];
  NSString *path = [NSString stringWithUTF8String:arguments[2]];
  if (strcmp(arguments[1], "encode") == 0) return ![NSKeyedArchiver archiveRootObject:[Notebook new] toFile:path];
  if (strcmp(arguments[1], "decode") == 0) return [NSKeyedUnarchiver unarchiveObjectWithFile:path] == nil;
  printRuns(path);
  return 0;
}
